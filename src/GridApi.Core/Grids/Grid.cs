using GridApi.Core.Grids.Contracts;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A table or view as it is served: the catalog and the settings together.</summary>
internal sealed class Grid
{
    public required string Name { get; init; }

    /// <summary>The name and the catalog's fingerprint, so that nothing kept for the grid outlives a change of the schema.</summary>
    public string SchemaVersion { get; init; } = "";

    public required Table Table { get; init; }

    /// <summary>The visible fields: the table's columns in their order, then computed fields, then paths and rollups.</summary>
    public required NameIndex<Field> Fields { get; set; }

    /// <summary>Grids lead to each other, so this and the path fields are set once all grids exist, and never after the start.</summary>
    public IReadOnlyList<Relation> Relations
    {
        get;
        set
        {
            field = value;
            RelationNames = new(
                value.SelectMany(relation => relation.Aliases.Prepend(relation.Name).Select(name => new RelationName(name, relation))),
                name => name.Text);
        }
    } = [];

    /// <summary>Every spelling of every relation.</summary>
    public NameIndex<RelationName> RelationNames { get; private set; } = new([], name => name.Text);

    /// <summary>Null for a flat grid. It too is set once all grids exist.</summary>
    public Tree? Tree { get; set; }

    /// <summary>Empty for a grid without a key.</summary>
    public required IReadOnlyList<Field> Key { get; init; }

    public required Limits Limits { get; init; }

    /// <summary>Null for a read-only grid. It is set last of all, since <c>editableWhen</c> may name paths.</summary>
    public GridEditing? Editing { get; set; }

    /// <summary>The fields that the caller's roles have taken out of <see cref="Fields"/>. No request can name one.</summary>
    public IReadOnlyList<Field> Withheld { get; set; } = [];

    public Roles Roles { get; init; } = Roles.Anyone;

    /// <summary>Null where the caller sees every row. It is set before a caller gets the grid.</summary>
    public RowPolicy? Policy { get; set; }

    public IReadOnlyList<SortItem> DefaultSort { get; set; } = [];

    /// <summary>Whether the key ends every sort ascending, rather than in the direction of the last sort item.</summary>
    public bool BreaksTiesAscending { get; init; }

    /// <summary>Whether <c>explain</c> shows SQL, plans and advice, which tell of the schema and its statistics.</summary>
    public bool ShowsSql { get; init; }

    /// <summary>How long counts and row positions may be used again after a write.</summary>
    public double StaleSeconds { get; init; }

    /// <summary>By name, ignoring letter case.</summary>
    public IReadOnlyDictionary<string, INamedLeaf> NamedLeaves { get; set; } = new Dictionary<string, INamedLeaf>();

    public required IGridExtensions Extensions { get; init; }

    /// <summary>The tree's label, where the name is one that a browser grid gives its own tree column.</summary>
    public Field? FindTreeColumn(string name) => Tree is not null && Extensions.TreeColumnNames.Contains(name) ? Tree.Label : null;
}
