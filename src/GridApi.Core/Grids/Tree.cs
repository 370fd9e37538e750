namespace GridApi.Core.Grids;

/// <summary>How the rows of one grid hang from each other.</summary>
/// <param name="Parent">From a row to its parent.</param>
/// <param name="Children">From a row to its children.</param>
/// <param name="Label">The field that a browser grid's own tree column sorts and filters by.</param>
internal sealed record Tree(Relation Parent, Relation Children, Field Label)
{
    public Field Key => Parent.On[0].Other;

    /// <summary>It may be a hidden column.</summary>
    public Field ParentKey => Parent.On[0].Own;
}
