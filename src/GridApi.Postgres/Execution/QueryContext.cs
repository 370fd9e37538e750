using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Execution;

/// <summary>
/// What the database code needs to know of the request that it works for. Work that belongs to no request, such as reading the
/// catalog, gets a context that holds only a cancellation token.
/// </summary>
internal class QueryContext(CancellationToken cancellation = default)
{
    public virtual CancellationToken Cancellation => cancellation;

    public RequestTrace Trace { get; } = new();

    /// <summary>The requested grid, once it has been found.</summary>
    public Grid? Grid { get; protected set; }

    /// <summary>How long the request waited to be admitted, which counts toward its time limit.</summary>
    public TimeSpan QueueTime { get; set; }

    /// <summary>The role and claims that each transaction gets, or null for none. Setting it also sets <see cref="CacheScope"/>.</summary>
    public DatabaseIdentity? Identity
    {
        get;
        set
        {
            field = value;
            CacheScope = value?.Digest() ?? "";
        }
    }

    /// <summary>What distinguishes this caller's view of the data from another's, besides the SQL. It is part of every cache key.</summary>
    public string CacheScope { get; set; } = "";

    /// <summary>What the request asks of a standby. Without it, reads go to the primary.</summary>
    public ReadRoute? ReadRoute { get; set; }

    /// <summary>The application's own database context for this request, where GridApi runs as a library.</summary>
    public IAppContext? App { get; set; }

    /// <summary>A context for work beside the request's own, such as reading the catalog, under another identity or none.</summary>
    public QueryContext As(DatabaseIdentity? identity) => new(Cancellation) { App = App, Identity = identity };
}

/// <summary>An application's database context during one request. It writes the SQL of its grids, and lends its connection.</summary>
internal interface IAppContext : IRowQueries
{
    /// <summary>A lease on the context's connection, or null where the work must not use it.</summary>
    ConnectionLease? LendConnection(bool writes);
}
