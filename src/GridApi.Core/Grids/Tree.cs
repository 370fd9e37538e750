namespace GridApi.Core.Grids;

/// <summary>The parent and child relations that make one grid's rows a tree.</summary>
/// <param name="Parent">From a row to its parent.</param>
/// <param name="Children">From a row to its children.</param>
/// <param name="Label">The field that a browser grid's own tree column sorts and filters by.</param>
internal sealed record Tree(Relation Parent, Relation Children, Field Label)
{
    public Field Key => Parent.On[0].Other;

    /// <summary>The field that holds the parent's key. It may be a hidden column.</summary>
    public Field ParentKey => Parent.On[0].Own;
}
