using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Conditions;

/// <summary>Adapts an operand that may hold JSON to the way it is shown or compared.</summary>
internal static class JsonOperands
{
    /// <summary>
    /// Whether a cell may hold a JSON null, which replies show like an SQL NULL. A path into JSON already turns it into NULL.
    /// </summary>
    public static bool MayHoldNull(Operand operand) => operand is FieldOperand { Type: { Kind: FieldType.Json, IsJsonPart: false } };

    /// <summary>The operand with a JSON null turned into SQL NULL, as replies show it.</summary>
    public static Operand WithJsonNullAsNull(Operand operand) =>
        MayHoldNull(operand) ? new NullIfOperand(operand, new NullPredicate(operand)) : operand;

    /// <summary>A path into JSON takes the type of a field that it is compared with, where JSON has that type.</summary>
    public static Operand TypedAs(Operand operand, DataType other) => other.Kind switch
    {
        _ when !operand.Type.IsJsonPart => operand,
        FieldType.Integer or FieldType.Decimal or FieldType.Float => new JsonOperand(operand, DataType.Numeric),
        FieldType.Text => new JsonOperand(operand, DataType.Text),
        FieldType.Boolean => new JsonOperand(operand, DataType.Boolean),
        _ => operand,
    };
}
