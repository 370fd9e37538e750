using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary><c>first</c> or <c>last</c>: the cell of the row with the least or the greatest key, even where it is null.</summary>
internal sealed class FirstLast(string name, bool isLast) : Aggregate(name, "any field but a list")
{
    public override bool IsDecomposable => false;

    public override Operand? InputOf(Operand field) => field.Type.Kind is FieldType.Array ? null : field;

    public override DataType ResultOf(DataType input) => input;

    public override string ToSql(IAggregation sql) => sql.FirstOrLast(isLast);
}
