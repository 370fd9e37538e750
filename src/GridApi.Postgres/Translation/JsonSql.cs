using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes SQL that reads JSON as other types. Each cast comes after a check of the JSON value's kind, so none can fail.
/// </summary>
internal static class JsonSql
{
    /// <summary>Whether the cell is SQL's null or JSON's, which are shown alike.</summary>
    public static string IsNull(Operand operand, SqlScope scope)
    {
        var cell = scope.Of(operand);
        return $"({cell} IS NULL OR {(operand.Type.Is("json") ? $"json_typeof({cell})" : cell)} = 'null')";
    }

    public static string Typed(JsonOperand operand, SqlScope scope)
    {
        var json = scope.Comparable(operand.Json);
        var (kind, value) = operand.Type switch
        {
            { Kind: FieldType.Decimal } => ("number", $"{json}::numeric"),
            { Kind: FieldType.Boolean } => ("boolean", $"{json}::bool"),
            { Kind: FieldType.Text } => ("string", $"{json} #>> '{{}}'"),
            { Element.Kind: FieldType.Text } => ("array", $"ARRAY(SELECT jsonb_array_elements_text({json}))"),
            _ => ("array", $"ARRAY(SELECT jsonb_array_elements({json}))"),
        };
        return $"(CASE WHEN jsonb_typeof({json}) = '{kind}' THEN {value} END)";
    }
}
