using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary><c>min</c> or <c>max</c>, in the order of a sort.</summary>
internal sealed class MinMax(string name) : Aggregate(name, "numbers, text, enums, dates, times and intervals")
{
    public override Operand? InputOf(Operand field)
    {
        var input = JsonOperands.TypedAs(field, DataType.Numeric);
        var keepsOrder = input.Type.Conversion is null or { KeepsOrder: true };
        return keepsOrder && Applies(input.Type) ? input : null;
    }

    public override DataType ResultOf(DataType input) => input;

    public override string ToSql(IAggregation sql) => sql.Mergeable(Name, sql.SortedCell, merge: Name);

    private static bool Applies(DataType type) => type.Is("interval") || type.Kind
        is FieldType.Integer or FieldType.Decimal or FieldType.Float or FieldType.Text or FieldType.Enum
        or FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz or FieldType.Time;
}
