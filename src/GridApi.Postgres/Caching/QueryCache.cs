using GridApi.Core.Grids;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Caching;

/// <summary>One request's view of what is kept for its query. Where nothing may be kept, what it learns lasts for the request.</summary>
internal sealed class QueryCache(LruCache cache, Session session, Grid grid, OrderedRows rows, DateTimeOffset began)
{
    private Guid? positionsKey;

    public DateTimeOffset Began => began;

    /// <summary>False where neither the data's version nor <c>staleSeconds</c> lets anything be used again.</summary>
    public bool IsEnabled => Now.Version is not null || StaleSeconds > 0;

    /// <summary>The positions that were last kept, before the session has read the data's version. They may be out of date.</summary>
    public CachedPositions? LastPositions => cache.Peek<CachedPositions>(PositionsKey);

    public CachedCount Count => field ??= IsEnabled ? cache.Current<CachedCount>(LruCache.KeyOf(Owner, rows.Matching), Now) : new();

    public CachedPositions Positions => field ??= IsEnabled ? cache.Current<CachedPositions>(PositionsKey, Now) : new();

    private Freshness Now => new(rows.ChangesOnlyByWrites ? session.DataVersion : null, began, TimeSpan.FromSeconds(StaleSeconds));

    // An application may tell its tenants apart by a setting of the session, which no key here holds.
    private double StaleSeconds => grid.Table.Query is null || rows.ChangesOnlyByWrites ? grid.StaleSeconds : 0;

    // Hosts have different versions of the data, and would keep replacing each other's entries.
    private string Owner => session.Host is { } host ? $"{grid.SchemaVersion}\0{host}" : grid.SchemaVersion;

    private Guid PositionsKey => positionsKey ??= LruCache.KeyOf(Owner, rows.Select([], new(0, 0)));

    public async Task BuildPositionsAsync(Func<CachedPositions, Task> build)
    {
        try
        {
            await Positions.BuildAsync(() => build(Positions), session.Cancellation);
        }
        finally
        {
            cache.UpdateSize(PositionsKey);
        }
    }
}
