using System.Diagnostics.CodeAnalysis;

namespace GridApi.Postgres.Caching;

/// <summary>How a request sees the data.</summary>
/// <param name="Version">Equal only while nothing has been written; null where that cannot be proved.</param>
/// <param name="Time">When the request began.</param>
/// <param name="Tolerance">The grid's <c>staleSeconds</c>.</param>
internal readonly record struct Freshness(string? Version, DateTimeOffset Time, TimeSpan Tolerance);

/// <summary>Something learnt about a query at one version of the data. It never holds rows.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim needs disposing only once its wait handle has been used.")]
internal abstract class CacheEntry
{
    private readonly SemaphoreSlim turn = new(1);

    public string? Version { get; init; }

    /// <summary>When it was last known to be right.</summary>
    public DateTimeOffset ConfirmedAt { get; set; }

    public virtual long Bytes => 0;

    public bool IsValidFor(Freshness now)
    {
        if (Version is not null && Version == now.Version)
        {
            ConfirmedAt = now.Time;
            return true;
        }

        return (now.Time - ConfirmedAt).Duration() < now.Tolerance;
    }

    /// <summary>
    /// Lets one request build at a time. Each builds only what is still missing, on its own connection, so the others
    /// share its work and go on from where it stopped if its client leaves.
    /// </summary>
    public async Task BuildAsync(Func<Task> build, CancellationToken ct)
    {
        await turn.WaitAsync(ct);
        try
        {
            await build();
        }
        finally
        {
            turn.Release();
        }
    }
}

/// <summary>How many rows match a filter, whatever their order.</summary>
internal sealed class CachedCount : CacheEntry
{
    public long? Rows
    {
        get => Volatile.Read(ref rows) is >= 0 and var known ? known : null;
        set => Volatile.Write(ref rows, value ?? -1);
    }

    private long rows = -1;
}

/// <summary>Where rows stand in one order of one filter.</summary>
internal sealed class CachedPositions : CacheEntry
{
    /// <summary>Whether even the first window must sort many rows; null until the planner has been asked.</summary>
    public bool? IsOrderCostly { get; set; }

    public Bookmarks Bookmarks { get; set; } = Bookmarks.None;

    public KeyBlock? KeyBlock { get; set; }

    public override long Bytes => Bookmarks.Bytes + (KeyBlock?.Bytes ?? 0);
}
