namespace GridApi.EntityFrameworkCore;

/// <summary>A built-in aggregate, for a rollup.</summary>
public enum RollupFunction
{
    /// <summary>The number of related rows, or of their values that are not null.</summary>
    Count,

    /// <summary>The sum.</summary>
    Sum,

    /// <summary>The mean.</summary>
    Avg,

    /// <summary>The least value.</summary>
    Min,

    /// <summary>The greatest value.</summary>
    Max,

    /// <summary>The number of different values.</summary>
    CountDistinct,

    /// <summary>The median.</summary>
    Median,

    /// <summary>The number of true values.</summary>
    CountTrue,

    /// <summary>The number of false values.</summary>
    CountFalse,
}
