using GridApi.Core.Errors;
using Microsoft.Extensions.Hosting;

namespace GridApi.AspNetCore.Admission;

/// <summary>
/// Graceful shutdown: delays a stopping host until the admitted requests have ended. The host still listens meanwhile, so the
/// readiness check can report that it is stopping.
/// </summary>
internal sealed class Drain(IHostApplicationLifetime lifetime) : IHostedLifecycleService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private int admitted;

    /// <summary>The error for a request that arrives while the host is stopping, or null at any other time.</summary>
    public RequestException? Error => lifetime.ApplicationStopping.IsCancellationRequested
        ? new(ErrorCode.DatabaseUnavailable, "This server is stopping, and has done nothing for this request. Try again shortly.")
        : null;

    public void Enter() => Interlocked.Increment(ref admitted);

    public void Leave() => Interlocked.Decrement(ref admitted);

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        // This ends the event streams. The host itself would do it only after this wait.
        lifetime.StopApplication();
        while (Volatile.Read(ref admitted) > 0 && !cancellationToken.IsCancellationRequested)
        {
            await Task.Delay(PollInterval, CancellationToken.None);
        }
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
