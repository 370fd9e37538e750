using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Caching;

/// <summary>
/// The state of the data that a cached value was computed from: its time, the data version and the change logs' positions.
/// </summary>
/// <param name="Time">When the request that saw this state began.</param>
/// <param name="Version">The data's version, or null where an equal one would not prove that the value is the same.</param>
/// <param name="Logs">The state of the change log of each table that the value rests on, or null unless all have one.</param>
internal sealed record DataState(DateTimeOffset Time, string? Version = null, IReadOnlyList<LogState>? Logs = null);

/// <summary>A cached count, set of positions or aggregate result. It is immutable, and never holds a window's rows.</summary>
internal sealed record CachedValue<T>(T Value, DataState State, long Bytes)
{
    public long StoredAt { get; } = Stopwatch.GetTimestamp();
}

/// <summary>What the cache holds under one key.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim needs disposing only once its wait handle has been used.")]
internal abstract class CacheEntry
{
    /// <summary>Lets one request at a time compute what is missing, so that the others wait and share its work.</summary>
    public SemaphoreSlim Building { get; } = new(1);

    public abstract long Bytes { get; }

    public abstract bool HasValue { get; }

    public abstract void Clear();
}

/// <summary>
/// The latest value under one key. A change log can only bring a value forward, so a request cannot use one from a snapshot that is
/// newer than its own. For such requests two earlier values are kept too, of which the older is at least a second old.
/// </summary>
internal sealed class CacheEntry<T> : CacheEntry
{
    private static readonly TimeSpan GenerationTime = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private CachedValue<T>? recent;
    private CachedValue<T>? old;
    private long rotatedAt;

    public CachedValue<T>? Latest { get; private set; }

    public override long Bytes => (Latest?.Bytes ?? 0) + (recent?.Bytes ?? 0) + (old?.Bytes ?? 0);

    public override bool HasValue => Latest is not null;

    /// <summary>The newest value that was stored before a moment, or else the latest.</summary>
    public CachedValue<T>? StoredBefore(long timestamp)
    {
        lock (gate)
        {
            return new[] { Latest, recent, old }.FirstOrDefault(value => value?.StoredAt <= timestamp) ?? Latest;
        }
    }

    public void Store(CachedValue<T> value)
    {
        lock (gate)
        {
            if (value.State.Logs is null)
            {
                recent = null;
                old = null;
            }
            else if (Stopwatch.GetElapsedTime(rotatedAt) >= GenerationTime)
            {
                old = recent;
                recent = Latest;
                rotatedAt = value.StoredAt;
            }

            Latest = value;
        }
    }

    /// <summary>Stores the value only if nobody has stored another since the expected one, which may have added to it.</summary>
    public void Replace(CachedValue<T>? expected, CachedValue<T> value)
    {
        lock (gate)
        {
            if (ReferenceEquals(Latest, expected))
            {
                Store(value);
            }
        }
    }

    public override void Clear()
    {
        lock (gate)
        {
            Latest = null;
            recent = null;
            old = null;
        }
    }
}
