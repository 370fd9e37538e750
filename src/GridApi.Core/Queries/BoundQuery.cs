using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Queries;

/// <summary>A query that is within its limits and names only what the grid shows.</summary>
internal sealed record BoundQuery(Grid Grid, Query Query, Condition Filter, Ordering Order, IReadOnlyList<Field> Fields)
{
    /// <summary>The labels of the foreign keys among <see cref="Fields"/>, if the query wants them.</summary>
    public IReadOnlyList<Field> Labels { get; init; } = [];

    /// <summary>The groups, totals and pivots, if any. The other members then describe the rows of the opened group.</summary>
    public BoundGroups? Groups { get; init; }

    /// <summary>Whether the fields are selected in their own types, for an output that reads them through Npgsql.</summary>
    public bool HasRawCells { get; init; }
}

/// <summary>A request for the position of one row: the query, and the same query narrowed to that row.</summary>
internal sealed record BoundLocation(BoundQuery Query, BoundQuery OneRow);

/// <summary>A total order: the requested sort, followed by a tie-breaker.</summary>
internal sealed record Ordering(IReadOnlyList<SortKey> Keys, TieBreak TieBreak, bool TiesDescend)
{
    /// <summary>The distance of the first nearest-first key, which rows gain as a member.</summary>
    public Field? Distance =>
        Keys.Select(key => (key.Operand as FieldOperand)?.Field).FirstOrDefault(keyField => keyField?.Distance is not null);

    /// <summary>The fields of the unique key among <see cref="Keys"/>, if there is one.</summary>
    public IReadOnlyList<Field> Unique { get; init; } = [];
}

internal enum TieBreak
{
    /// <summary>The sort keys include a unique key.</summary>
    Key,

    /// <summary>Each row's physical address follows the sort keys.</summary>
    RowAddress,

    /// <summary>The sort keys include every field, so only rows that look the same can tie.</summary>
    AllFields,
}

internal sealed record SortKey(Operand Operand, bool Descending, bool NullsFirst)
{
    public bool IsAbsolute { get; init; }

    public Collation? Collation { get; init; }

    /// <summary>Sorts by the value's text, byte by byte, which tells apart values that are equal but look different.</summary>
    public bool IsByText { get; init; }
}
