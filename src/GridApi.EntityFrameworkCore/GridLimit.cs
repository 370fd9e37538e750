namespace GridApi.EntityFrameworkCore;

/// <summary>A bound on requests. Each is a member of <c>limits</c> in a grid's description, there in camel case.</summary>
public enum GridLimit
{
    /// <summary>Nested <c>and</c>, <c>or</c> and <c>not</c>.</summary>
    Depth,

    /// <summary>The groups, conditions and search words of a filter.</summary>
    Nodes,

    /// <summary>The branches of all <c>or</c> groups.</summary>
    OrBranches,

    /// <summary>The values of all lists.</summary>
    ListValues,

    /// <summary>Areas and circles.</summary>
    Areas,

    /// <summary>The vertices of all areas.</summary>
    Vertices,

    /// <summary>The rows in one window.</summary>
    WindowRows,

    /// <summary>The rows in one export.</summary>
    ExportRows,

    /// <summary>The items of a sort.</summary>
    SortKeys,

    /// <summary>The fields to group by, and those to pivot by.</summary>
    GroupLevels,

    /// <summary>The aggregates in one query.</summary>
    Aggregates,

    /// <summary>A pivot's keys times its aggregates.</summary>
    PivotColumns,

    /// <summary>The steps through relations.</summary>
    Relations,

    /// <summary>The facets in one request.</summary>
    Facets,

    /// <summary>The changes in one batch.</summary>
    Changes,

    /// <summary>One owner's saved filters on a grid.</summary>
    SavedFilters,

    /// <summary>The size of a request's body.</summary>
    BodyBytes,

    /// <summary>A request's time in the queue and the database.</summary>
    TimeoutSeconds,

    /// <summary>A request's time in the database before it is logged as slow.</summary>
    SlowQuerySeconds,

    /// <summary>How far behind a standby may be and still be read.</summary>
    ReplicaLagSeconds,

    /// <summary>The planner's estimated cost for one statement.</summary>
    Cost,

    /// <summary>The requests that run at once.</summary>
    Concurrency,

    /// <summary>The requests that wait for a concurrency slot.</summary>
    Queue,

    /// <summary>The rate limit for one user or address.</summary>
    RequestsPerMinute,

    /// <summary>The rows that one bulk edit may change.</summary>
    BulkRows,

    /// <summary>The rows in an imported file.</summary>
    ImportRows,

    /// <summary>The size of an imported file.</summary>
    ImportBytes,

    /// <summary>The features in one tile, past which they are clustered.</summary>
    TileFeatures,
}
