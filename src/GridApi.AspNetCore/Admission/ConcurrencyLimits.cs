using System.Globalization;
using System.Threading.RateLimiting;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Settings;

namespace GridApi.AspNetCore.Admission;

/// <summary>
/// Enforces the limits <c>concurrency</c> and <c>queue</c>: how many requests run at once, and how many wait. Besides the limiter
/// for all requests there is one for exports, one for maps, one for each grid with limits of its own, and one for the memory of
/// large bodies.
/// </summary>
internal sealed class ConcurrencyLimits : IDisposable
{
    // Exports and large bodies get a quarter of the slots and of the queue.
    private const int Share = 4;

    // Once parsed and translated, a request takes many times its size in memory.
    private const int MaxBodyMebibytes = 16;
    private const long Mebibyte = 1024 * 1024;

    private readonly ConcurrencyLimiter all;
    private readonly ConcurrencyLimiter exports;
    private readonly ConcurrencyLimiter maps;
    private readonly ConcurrencyLimiter bodyMebibytes;
    private readonly Dictionary<string, ConcurrencyLimiter> byGrid;

    public ConcurrencyLimits(ApiSettings settings, int poolSize)
    {
        Capacity CapacityOf(Limits limits) => new(limits.Concurrency ?? poolSize, limits.Queue);

        var overall = CapacityOf(settings.Limits);
        var shareOfQueue = (overall.Waiting + Share - 1) / Share;
        all = overall.CreateLimiter();
        exports = new Capacity(Math.Max(overall.Running / Share, 1), shareOfQueue).CreateLimiter();
        maps = new Capacity(Math.Max(overall.Running / 2, 1), (overall.Waiting + 1) / 2).CreateLimiter();
        bodyMebibytes = new Capacity(MaxBodyMebibytes, shareOfQueue).CreateLimiter();
        byGrid = (settings.Grids ?? [])
            .Where(grid => CapacityOf(grid.Limits) != overall)
            .ToDictionary(grid => grid.Name, grid => CapacityOf(grid.Limits).CreateLimiter());
    }

    /// <summary>How many requests wait for a slot.</summary>
    public long Waiting => byGrid.Values.Concat([all, exports, maps]).Sum(limiter => limiter.GetStatistics()!.CurrentQueuedCount);

    /// <summary>Waits for room in memory for a large request.</summary>
    public ValueTask ReserveMemoryAsync(AdmissionLease lease, long bytes, CancellationToken aborted)
    {
        var mebibytes = (int)Math.Clamp((bytes + Mebibyte - 1) / Mebibyte, 1, MaxBodyMebibytes);
        return AcquireAsync(bodyMebibytes, mebibytes, lease, aborted);
    }

    /// <summary>Waits for a slot. The narrower limits come first, so that waiting for one keeps no other request from running.</summary>
    public async ValueTask AcquireAsync(AdmissionLease lease, Traffic traffic, Grid? grid, CancellationToken aborted)
    {
        if (traffic is Traffic.Export or Traffic.Import)
        {
            await AcquireAsync(exports, 1, lease, aborted);
        }

        if (traffic is Traffic.Map)
        {
            await AcquireAsync(maps, 1, lease, aborted);
        }

        if (grid is not null && byGrid.TryGetValue(grid.Name, out var gridLimiter))
        {
            await AcquireAsync(gridLimiter, 1, lease, aborted);
        }

        await AcquireAsync(all, 1, lease, aborted);
    }

    public void Dispose()
    {
        foreach (var limiter in byGrid.Values.Concat([all, exports, maps, bodyMebibytes]))
        {
            limiter.Dispose();
        }
    }

    private static async ValueTask AcquireAsync(ConcurrencyLimiter limiter, int count, AdmissionLease lease, CancellationToken aborted)
    {
        var permit = limiter.AttemptAcquire(count);
        if (!permit.IsAcquired)
        {
            permit = await WaitAsync(limiter, count, lease, aborted);
        }

        if (!permit.IsAcquired)
        {
            throw new RequestException(
                ErrorCode.TooManyRequests, "The server is as busy as the limits 'concurrency' and 'queue' allow. Try again shortly.");
        }

        lease.Hold(permit);
    }

    private static async Task<RateLimitLease> WaitAsync(
        ConcurrencyLimiter limiter, int count, AdmissionLease lease, CancellationToken aborted)
    {
        using var deadline = lease.BeginWait(aborted);
        try
        {
            return await limiter.AcquireAsync(count, deadline.Token);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw new RequestException(ErrorCode.Timeout, string.Create(
                CultureInfo.InvariantCulture,
                $"The request waited for its turn until the limit 'timeoutSeconds', {lease.Timeout.TotalSeconds}. Try again later."));
        }
    }

    private readonly record struct Capacity(int Running, int Waiting)
    {
        public ConcurrencyLimiter CreateLimiter() =>
            new(new() { PermitLimit = Running, QueueLimit = Waiting, QueueProcessingOrder = QueueProcessingOrder.OldestFirst });
    }
}
