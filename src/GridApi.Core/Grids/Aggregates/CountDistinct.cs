using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary><c>countDistinct</c>: the number of different values, ignoring null.</summary>
internal sealed class CountDistinct() : Aggregate("countDistinct", "any field")
{
    public override bool IsDecomposable => false;

    public override Operand? InputOf(Operand field) => TextOperand.UnlessOrdered(JsonOperands.WithJsonNullAsNull(field));

    public override DataType ResultOf(DataType input) => DataType.Int8;

    public override string ToSql(IAggregation sql) => sql.OverAllRows($"count(DISTINCT {sql.Cell})");
}
