using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Caching;

/// <summary>A database together with its cache of counts, positions and aggregates.</summary>
internal sealed class CachedDatabase(Database database, TimeProvider clock)
{
    private readonly LruCache store = new();

    public Database Database => database;

    public TimeProvider Clock => clock;

    /// <summary>Runs a request's read-only work under its grid's time limit, with the request's view of the cache.</summary>
    public Task<T> RunAsync<T>(Grid grid, Query query, QueryContext context, Func<RequestCache, Task<T>> work) => database.RunAsync(
        grid.Limits.Timeout(),
        session =>
        {
            var environment = database.EnvironmentFor(context);
            var cache = new RequestCache(store, session, grid, environment, clock.GetUtcNow()) { MaxAge = query.MaxAge };
            return cache.RunAsync(work);
        },
        context);
}
