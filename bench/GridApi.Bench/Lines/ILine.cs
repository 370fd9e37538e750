using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>One kind of work, with the figure that GridApi should reach at it.</summary>
internal interface ILine
{
    /// <summary>Its name for <c>--only</c>.</summary>
    string Name { get; }

    /// <summary>Whether it runs unasked past a million rows, where the peers take seconds for a window.</summary>
    bool IsAboutSize => false;

    /// <summary>Whether it takes so long that it runs only when named.</summary>
    bool IsLong => false;

    Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena);
}
