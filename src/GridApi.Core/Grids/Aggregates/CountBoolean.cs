using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary>The cells that are true, or those that are false. Null is neither.</summary>
internal sealed class CountBoolean(string name, bool value) : Count(name, takes: "true and false")
{
    public override Operand? InputOf(Operand field) =>
        JsonOperands.Like(field, DataType.Boolean) is { Type.Kind: FieldType.Boolean } flag ? flag : null;

    protected override string Counted(IAggregation sql) => $"nullif({sql.Cell}, {(value ? "false" : "true")})";
}
