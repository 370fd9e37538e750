namespace GridApi.Core.Input;

/// <summary>The bounds on one request. Each is a setting under <c>limits</c>, by its name in camel case.</summary>
internal sealed record Limits
{
    /// <summary>The most that <see cref="Depth"/> may be set to, which keeps every walk over a filter within the stack.</summary>
    public const int MaxDepth = 100;

    public int Depth { get; init; } = 16;

    public int Nodes { get; init; } = 500;

    public int OrBranches { get; init; } = 200;

    public int ListValues { get; init; } = 50_000;

    public int Areas { get; init; } = 50;

    public int Vertices { get; init; } = 250_000;

    public int WindowRows { get; init; } = 10_000;

    public int TileFeatures { get; init; } = 10_000;

    public int ExportRows { get; init; } = 10_000_000;

    public int SortKeys { get; init; } = 10;

    public int GroupLevels { get; init; } = 10;

    public int Aggregates { get; init; } = 100;

    public int PivotColumns { get; init; } = 500;

    public int Relations { get; init; } = 32;

    public int Facets { get; init; } = 32;

    public int Changes { get; init; } = 1000;

    public int BulkRows { get; init; } = 1_000_000;

    public int ImportRows { get; init; } = 1_000_000;

    public int ImportBytes { get; init; } = 256 * 1024 * 1024;

    public int SavedFilters { get; init; } = 500;

    public int BodyBytes { get; init; } = 8 * 1024 * 1024;

    public double TimeoutSeconds { get; init; } = 30;

    public double SlowQuerySeconds { get; init; } = 5;

    public double ReplicaLagSeconds { get; init; } = 10;

    /// <summary>The highest estimated cost of a statement, in the planner's units, or null for no limit.</summary>
    public int? Cost { get; init; }

    /// <summary>How many requests run at once, or null for the size of the connection pool.</summary>
    public int? Concurrency { get; init; }

    public int Queue { get; init; } = 1000;

    public int? RequestsPerMinute { get; init; }

    public TimeSpan Timeout() => TimeSpan.FromSeconds(TimeoutSeconds);
}
