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

    /// <summary>How long the request waited to be admitted, which counts toward its time limit.</summary>
    public TimeSpan QueueTime { get; set; }

    /// <summary>What tells this caller's view of the data from another's, besides the SQL. It is part of every cache key.</summary>
    public string CacheScope { get; set; } = "";

    /// <summary>What the request asks of a standby. Without it, reads go to the primary.</summary>
    public ReadRoute? ReadRoute { get; set; }

    /// <summary>The application's own database context for this request, where GridApi runs as a library.</summary>
    public IAppContext? App { get; set; }
}

/// <summary>An application's database context during one request. It writes the SQL of its grids, and lends its connection.</summary>
internal interface IAppContext : IRowQueries
{
    /// <summary>A lease on the context's connection, or null where the work must not use it.</summary>
    ConnectionLease? LendConnection(bool writes);
}
