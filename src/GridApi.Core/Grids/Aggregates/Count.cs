using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary>
/// <c>count</c>: the number of cells that are not null. With <c>includesNulls</c> it counts all rows, as browser grids do.
/// </summary>
internal class Count(string name, bool includesNulls = false, string applicableTypes = "any field") : Aggregate(name, applicableTypes)
{
    public override Operand? InputOf(Operand field) => JsonOperands.WithJsonNullAsNull(field);

    public sealed override DataType ResultOf(DataType input) => DataType.Int8;

    public sealed override string ToSql(IAggregation sql) => Of(sql, Counted(sql));

    public static string Of(IAggregation sql, string counted) => $"coalesce({sql.Mergeable("count", counted, merge: "sum")}, 0)::int8";

    protected virtual string Counted(IAggregation sql) => includesNulls ? "*" : sql.Cell;
}
