using System.Globalization;
using System.Threading.RateLimiting;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Settings;

namespace GridApi.AspNetCore.Admission;

/// <summary>Bounds how many requests run at once, and how many wait.</summary>
internal sealed class Turns : IDisposable
{
    private const int Share = 4;

    // Parsed and translated, a request takes many times its size.
    private const int MostMebibytes = 16;

    private readonly ConcurrencyLimiter all;
    private readonly ConcurrencyLimiter exports;
    private readonly ConcurrencyLimiter mebibytes;
    private readonly Dictionary<string, ConcurrencyLimiter> byGrid;

    public Turns(ApiSettings settings, int poolSize)
    {
        var (concurrency, queue) = Of(settings.Limits);
        var shareOfQueue = (queue + Share - 1) / Share;
        all = Limiter((concurrency, queue));
        exports = Limiter((Math.Max(concurrency / Share, 1), shareOfQueue));
        mebibytes = Limiter((MostMebibytes, shareOfQueue));
        byGrid = (settings.Grids ?? []).Where(grid => Of(grid.Limits) != (concurrency, queue))
            .ToDictionary(grid => grid.Name, grid => Limiter(Of(grid.Limits)));

        (int, int) Of(Limits limits) => (limits.Concurrency ?? poolSize, limits.Queue);
    }

    /// <summary>How many requests wait for a turn.</summary>
    public long Waiting => byGrid.Values.Concat([all, exports]).Sum(limiter => limiter.GetStatistics()!.CurrentQueuedCount);

    /// <summary>Waits for room in memory for a large request.</summary>
    public ValueTask ReserveAsync(Ticket ticket, long bytes, CancellationToken aborted) =>
        TakeAsync(mebibytes, (int)Math.Clamp((bytes + (1 << 20) - 1) >> 20, 1, MostMebibytes), ticket, aborted);

    /// <summary>The narrower bounds come first, so that a request that waits for one of them keeps no other from running.</summary>
    public async ValueTask TakeAsync(Ticket ticket, Grid? grid, CancellationToken aborted)
    {
        if (ticket.Traffic is Traffic.Export)
        {
            await TakeAsync(exports, 1, ticket, aborted);
        }

        if (grid is not null && byGrid.TryGetValue(grid.Name, out var own))
        {
            await TakeAsync(own, 1, ticket, aborted);
        }

        await TakeAsync(all, 1, ticket, aborted);
    }

    public void Dispose()
    {
        all.Dispose();
        exports.Dispose();
        mebibytes.Dispose();
        byGrid.Values.ToList().ForEach(limiter => limiter.Dispose());
    }

    private static ConcurrencyLimiter Limiter((int Running, int Waiting) most) =>
        new(new() { PermitLimit = most.Running, QueueLimit = most.Waiting, QueueProcessingOrder = QueueProcessingOrder.OldestFirst });

    private static async ValueTask TakeAsync(ConcurrencyLimiter limiter, int permits, Ticket ticket, CancellationToken aborted)
    {
        var lease = limiter.AttemptAcquire(permits);
        if (!lease.IsAcquired)
        {
            using var end = ticket.BeginWait(aborted);
            try
            {
                lease = await limiter.AcquireAsync(permits, end.Token);
            }
            catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
            {
                throw new RequestException(ErrorCode.Timeout, string.Create(
                    CultureInfo.InvariantCulture,
                    $"The request waited for its turn until the limit 'timeoutSeconds', {ticket.Timeout.TotalSeconds}. Try again later."));
            }
        }

        ticket.Hold(lease.IsAcquired ? lease : throw new RequestException(
            ErrorCode.TooManyRequests, "The server is as busy as the limits 'concurrency' and 'queue' allow. Try again shortly."));
    }
}
