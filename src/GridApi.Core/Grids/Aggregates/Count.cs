using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary>The cells that are not null, or all of them, as the browser grids count.</summary>
internal class Count(string name, bool includesNulls = false, string takes = "any field") : Aggregate(name, takes)
{
    public override Operand? InputOf(Operand field) => JsonOperands.AsShown(field);

    public sealed override DataType ResultOf(DataType input) => DataType.Int8;

    public sealed override string ToSql(IAggregation sql) => Of(sql, Counted(sql));

    public static string Of(IAggregation sql, string counted) => $"coalesce({sql.Part("count", counted, merge: "sum")}, 0)::int8";

    protected virtual string Counted(IAggregation sql) => includesNulls ? "*" : sql.Cell;
}
