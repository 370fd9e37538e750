using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>One level of a tree: the children of the row with the key <c>Parent</c>, or the roots where that is null.</summary>
internal sealed record TreeLevel(InputValue Parent)
{
    /// <summary>Whether a filter also keeps the descendants of a match, as AG Grid's does.</summary>
    public bool KeepsDescendants { get; init; }

    /// <summary>Whether aggregates take only leaves, as in the browser grids, and each row has those of the leaves below it.</summary>
    public bool AggregatesLeaves { get; init; }

    /// <summary>Whether each row has a <c>_count</c> of all rows below it.</summary>
    public bool CountsDescendants { get; init; }
}
