using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Store;
using GridApi.Core.Editing;
using GridApi.Core.Saved;
using GridApi.Core.Settings;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Explaining;
using GridApi.Postgres.Exporting;
using GridApi.Postgres.Facets;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Rows;

namespace GridApi.AspNetCore.Runtime;

/// <summary>
/// Everything that GridApi keeps for one database: its grids, limiters, caches and services. The server has one. The library has one
/// for each database that the application's context points to, so that nothing cached can cross from one to another.
/// </summary>
internal class GridRuntime : IAsyncDisposable
{
    /// <summary>Creates the services. The caller still owns and disposes the database, the holder and the watcher.</summary>
    public GridRuntime(Database database, GridHolder grids, ICatalogWatcher watcher, TimeProvider clock)
    {
        Database = database;
        Grids = grids;
        Watcher = watcher;
        Clock = clock;

        var settings = grids.Settings;
        Concurrency = new(settings, database.Connections.PoolSize);
        Cache = new(database, clock);
        Windows = new(Cache);
        Facets = new(Cache);
        Labels = new(database);
        Exports = new(database);
        Explainer = new(database, Windows);
        ChangeSources = new(database, settings);
        EventQueries = new(database);
        FilterOpener = new(settings);
        FilterStore = settings.Store is { } store
            ? new(store, database.Connections, settings.Limits.Timeout(), settings.Extensions.Hints)
            : null;
    }

    public Database Database { get; }

    /// <summary>The primary and its standbys, or null where the database is one server.</summary>
    public ReplicaSet? Replicas => Database.Connections as ReplicaSet;

    public GridHolder Grids { get; }

    public ApiSettings Settings => Grids.Settings;

    public ICatalogWatcher Watcher { get; }

    public TimeProvider Clock { get; }

    public ConcurrencyLimits Concurrency { get; }

    public RateLimits Rates { get; } = new();

    public CachedDatabase Cache { get; }

    public WindowService Windows { get; }

    public FacetService Facets { get; }

    public LabelService Labels { get; }

    public ExportService Exports { get; }

    public Explainer Explainer { get; }

    public ChangeSources ChangeSources { get; }

    public NotificationQueryRunner EventQueries { get; }

    public SavedFilterOpener FilterOpener { get; }

    /// <summary>The store of saved filters, or null where they are off.</summary>
    public FilterStore? FilterStore { get; }

    /// <summary>Whether a write that a change of the schema rolled back can safely be run again.</summary>
    public virtual bool CanRepeatWrites => true;

    public virtual IRowStore CreateRowStore(QueryContext context) => new PostgresRowStore(Database, Grids.Current, context);

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await ChangeSources.DisposeAsync();
        await (FilterStore?.DisposeAsync() ?? default);
        EventQueries.Dispose();
        Concurrency.Dispose();
        Rates.Dispose();
    }
}
