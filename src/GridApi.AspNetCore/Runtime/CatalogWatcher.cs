using System.Threading.Channels;
using System.Threading.RateLimiting;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Replicas;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Runtime;

/// <summary>
/// Keeps the served grids in step with the database's schema. A timer and requests both ask for a check through a channel that holds
/// one item, and a background loop runs one check at a time. A check compares the catalog's fingerprint, and reloads the grids if it
/// differs. Everyone who asks before a check starts shares its result.
/// </summary>
internal sealed partial class CatalogWatcher(GridHolder holder, Database database, ILoggerFactory logs)
    : BackgroundService, ICatalogWatcher
{
    private static readonly TimeSpan PauseBetweenChecks = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(5);

    private readonly ILogger log = logs.CreateLogger("GridApi");
    private readonly Channel<bool> checkRequests = Channel.CreateBounded<bool>(1);
    private readonly TokenBucketRateLimiter throttle = new(
        new() { TokenLimit = 10, TokensPerPeriod = 1, ReplenishmentPeriod = TimeSpan.FromSeconds(1), AutoReplenishment = false });

    private TaskCompletionSource<bool> nextCheck = NewCheck();
    private string? loggedFailure;
    private List<string> loggedWarnings = [];

    public async ValueTask<RequestException?> FindNotReadyErrorAsync(CancellationToken ct)
    {
        if (!holder.HasGrids)
        {
            await CheckThrottledAsync(ct);
        }

        return holder.HasGrids ? null : new(ErrorCode.DatabaseUnavailable, "The server is waiting for its database. Try again shortly.");
    }

    public async Task<bool> CheckAsync(QueryContext context)
    {
        var check = Volatile.Read(ref nextCheck).Task;
        checkRequests.Writer.TryWrite(true);
        try
        {
            return await check.WaitAsync(MaxWait, context.Cancellation);
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    public async Task CheckThrottledAsync(CancellationToken ct)
    {
        throttle.TryReplenish();
        using var lease = throttle.AttemptAcquire();
        if (lease.IsAcquired)
        {
            await CheckAsync(new(ct));
        }
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        if (holder.HasGrids)
        {
            WarnOfBypasses();
        }

        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        throttle.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var seconds = holder.Settings.SchemaPollSeconds;
        var interval = seconds == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds);
        (database.Connections as ReplicaSet)?.PausesWhenIdle = seconds == 0;
        using var timer = new Timer(_ => checkRequests.Writer.TryWrite(true), null, holder.HasGrids ? interval : TimeSpan.Zero, interval);
        try
        {
            await foreach (var _ in checkRequests.Reader.ReadAllAsync(stoppingToken))
            {
                // The next check is swapped in first, so that whoever asks during this one waits for a later one.
                var current = Interlocked.Exchange(ref nextCheck, NewCheck());
                current.SetResult(await RefreshAsync(stoppingToken));
                await Task.Delay(PauseBetweenChecks, stoppingToken);
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // The host is stopping.
        }
    }

    private static TaskCompletionSource<bool> NewCheck() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task<bool> RefreshAsync(CancellationToken ct)
    {
        try
        {
            if (!holder.HasGrids
                || await CatalogLoader.ReadFingerprintAsync(database, holder.Settings, new(ct)) != holder.Current.Fingerprint)
            {
                holder.Current = await GridLoader.LoadAfterSchemaChangeAsync(database, holder.Settings, ct);
                WarnOfBypasses();
                foreach (var (grid, cause) in holder.Current.Closed)
                {
                    LogClosed(log, grid, cause);
                }

                foreach (var (grid, cause) in holder.Current.Degraded)
                {
                    LogReduced(log, grid, cause);
                }
            }

            if (loggedFailure is not null)
            {
                LogResumed(log);
            }

            loggedFailure = null;
            return true;
        }
        catch (Exception failure) when (!ct.IsCancellationRequested)
        {
            // An outage is logged once, even if its error messages differ.
            var cause = (failure.InnerException ?? failure).Message;
            var kind = FailureClassifier.IsOutage(failure) ? "" : cause;
            if (kind != loggedFailure)
            {
                LogWaiting(log, cause);
            }

            loggedFailure = kind;
            return false;
        }
    }

    private void WarnOfBypasses()
    {
        var warnings = RowSecurityWarnings.Of(holder.Current, "set 'auth.database' to run requests as a role").ToList();
        foreach (var warning in warnings.Except(loggedWarnings))
        {
            LogBypass(log, warning);
        }

        loggedWarnings = warnings;
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogBypass(ILogger log, string warning);

    [LoggerMessage(LogLevel.Warning, "Waiting for the database, which cannot be read: {Cause}")]
    private static partial void LogWaiting(ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The database can be read again")]
    private static partial void LogResumed(ILogger log);

    [LoggerMessage(LogLevel.Warning, "The grid {Grid} is served without a setting until that fits the database: {Cause}")]
    private static partial void LogReduced(ILogger log, string grid, string cause);

    [LoggerMessage(LogLevel.Warning, "The grid {Grid} is closed until its settings fit the database: {Cause}")]
    private static partial void LogClosed(ILogger log, string grid, string cause);
}
