using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>An aggregate of a row's related rows.</summary>
/// <param name="Relation">The way to them.</param>
/// <param name="Function">The aggregate.</param>
/// <param name="Source">Their field that it takes; null where it counts them.</param>
/// <param name="Predicate">Which of them it takes.</param>
internal sealed record Rollup(Relation Relation, Aggregate Function, Field? Source, Condition Predicate)
{
    private static readonly Count Rows = new("count", includesNulls: true);

    /// <summary>
    /// Set where the rollup covers a tree's descendants at any depth, not only the children that <see cref="Relation"/> leads to.
    /// </summary>
    public Tree? Subtree { get; init; }

    /// <summary>The operand that is aggregated, or null for a count of rows or a function that does not apply to the field.</summary>
    public Operand? Input => Source is null ? null : Function.InputOf(new FieldOperand(Source));

    public static Rollup Counting(Relation relation, Condition predicate) => new(relation, Rows, null, predicate);

    public Column AsColumn(string name)
    {
        var type = Function.ResultOf(Input?.Type ?? DataType.Boolean);
        return new(name, type, IsNullable: Function is not (Count or CountDistinct), type == Input?.Type ? Input.Collation : null);
    }
}
