using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary>
/// An aggregate of numbers, worked out in decimals. Floats count as the digits that they are served with and are rounded once,
/// at the end, so the result does not depend on the order in which rows are read. Intervals use PostgreSQL's own arithmetic.
/// </summary>
internal abstract class NumericAggregate(string name) : Aggregate(name, "numbers and intervals")
{
    private static readonly DataType Float8 = new(FieldType.Float, "float8");

    public sealed override Operand? InputOf(Operand field)
    {
        var input = JsonOperands.TypedAs(field, DataType.Numeric);
        return input.Type.IsNumber || IsInterval(input.Type) ? input : null;
    }

    public sealed override DataType ResultOf(DataType input) => input switch
    {
        { Kind: FieldType.Float } => Float8,
        { IsNumber: true } => DataType.Numeric,
        _ => new(input.Kind, input.Name),
    };

    public sealed override string ToSql(IAggregation sql) => $"({Compute(sql)})::{ResultOf(sql.Type).Name}";

    protected static bool IsInterval(DataType type) => type.Is("interval") && type.Conversion is null;

    // A float is cast through text, since a direct cast to numeric keeps only 15 digits.
    protected static string Exact(IAggregation sql, string number) =>
        sql.Type.Kind is FieldType.Float ? $"{number}::text::numeric" : number;

    protected static string Total(IAggregation sql) => sql.Mergeable("sum", Exact(sql, sql.Cell), merge: "sum");

    protected abstract string Compute(IAggregation sql);
}
