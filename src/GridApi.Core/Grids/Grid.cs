using GridApi.Core.Grids.Contracts;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A table or view as it is served: the catalog and the settings together.</summary>
internal sealed class Grid
{
    public required string Name { get; init; }

    /// <summary>The name and the catalog's fingerprint, so that nothing cached for the grid outlives a change of the schema.</summary>
    public string SchemaVersion { get; init; } = "";

    /// <summary>Its table. In a caller's grid it has only the columns that the caller's database role may select.</summary>
    public required Table Table { get; set; }

    /// <summary>
    /// Its table's schema, where <c>schemas</c> serves that one and others. Otherwise callers are not told it.
    /// </summary>
    public string? ListedSchema { get; init; }

    /// <summary>The visible fields: the table's columns in their order, then computed fields, then paths and rollups.</summary>
    public required NameIndex<Field> Fields { get; set; }

    /// <summary>Its relations. Grids refer to each other, so these and the path fields are set once, after all grids exist.</summary>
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

    /// <summary>The names and aliases of all relations.</summary>
    public NameIndex<RelationName> RelationNames { get; private set; } = new([], name => name.Text);

    /// <summary>The relations that make its rows a tree, or null for a flat grid. It is set once all grids exist.</summary>
    public Tree? Tree { get; set; }

    /// <summary>The fields that identify a row; empty for a grid without a key.</summary>
    public required IReadOnlyList<Field> Key { get; init; }

    /// <summary>The field that is shown as a row's name, or null where the caller may read no such field.</summary>
    public Field? Display { get; set; }

    public required Limits Limits { get; init; }

    /// <summary>What may be written, or null for a read-only grid. It is set last, since <c>editableWhen</c> may name paths.</summary>
    public GridEditing? Editing { get; set; }

    /// <summary>The fields that the caller's roles have taken out of <see cref="Fields"/>. No request can name one.</summary>
    public IReadOnlyList<Field> DeniedFields { get; set; } = [];

    public Roles Roles { get; init; } = Roles.Anyone;

    /// <summary>Which rows the caller sees, or null for every row. It is set before a caller gets the grid.</summary>
    public RowPolicy? Policy { get; set; }

    public IReadOnlyList<SortItem> DefaultSort { get; set; } = [];

    /// <summary>Whether the key ends every sort ascending, rather than in the direction of the last sort item.</summary>
    public bool BreaksTiesAscending { get; init; }

    /// <summary>Whether <c>explain</c> shows SQL, plans and index advice, which reveal the schema and its statistics.</summary>
    public bool ShowsSql { get; init; }

    /// <summary>How long cached counts and row positions may still be used after a write.</summary>
    public double StaleSeconds { get; init; }

    /// <summary>The conditions that a request can use by name, ignoring letter case.</summary>
    public IReadOnlyDictionary<string, INamedLeaf> NamedLeaves { get; set; } = new Dictionary<string, INamedLeaf>();

    public required IGridExtensions Extensions { get; init; }

    /// <summary>The tree's label, where the name is one that a browser grid gives its own tree column.</summary>
    public Field? FindTreeColumn(string name) => Tree is not null && Extensions.TreeColumnNames.Contains(name) ? Tree.Label : null;
}
