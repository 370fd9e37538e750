using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A table or view as it is served: the catalog and the settings together.</summary>
internal sealed class Grid
{
    public required string Name { get; init; }

    public required Table Table { get; init; }

    /// <summary>The visible fields, in the table's order. A hidden column is not among them.</summary>
    public required NameIndex<Field> Fields { get; init; }

    /// <summary>Empty for a grid without a key.</summary>
    public required IReadOnlyList<Field> Key { get; init; }

    public required Limits Limits { get; init; }

    public IReadOnlyList<SortItem> DefaultSort { get; init; } = [];

    /// <summary>Whether the key ends every sort ascending, rather than in the direction of the last sort item.</summary>
    public bool BreaksTiesAscending { get; init; }

    /// <summary>Whether <c>explain</c> shows SQL, plans and advice, which tell of the schema and its statistics.</summary>
    public bool ShowsSql { get; init; }

    /// <summary>By name, ignoring letter case.</summary>
    public IReadOnlyDictionary<string, NamedLeaf> NamedLeaves { get; init; } = new Dictionary<string, NamedLeaf>();
}

/// <summary>A leaf whose field and operator are fixed in the settings, so that a request sends only its value.</summary>
internal sealed record NamedLeaf(string Field, string Operator, bool? IgnoreCase, bool? IgnoreAccents);
