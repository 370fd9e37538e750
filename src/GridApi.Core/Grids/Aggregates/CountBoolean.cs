using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary><c>countTrue</c> or <c>countFalse</c>. A null cell counts for neither.</summary>
internal sealed class CountBoolean(string name, bool value) : Count(name, applicableTypes: "true and false")
{
    public override Operand? InputOf(Operand field) =>
        JsonOperands.TypedAs(field, DataType.Boolean) is { Type.Kind: FieldType.Boolean } flag ? flag : null;

    protected override string Counted(IAggregation sql) => $"nullif({sql.Cell}, {(value ? "false" : "true")})";
}
