using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>Writes SQL for a number's text as JavaScript writes it, which is the text that a browser table searches.</summary>
internal static class BrowserNumber
{
    public static string ToSql(Operand number, SqlScope scope)
    {
        var text = DisplayText.Of(number, scope);
        return number.Type.Kind switch
        {
            FieldType.Decimal => $"trim_scale({scope.Comparable(number)})::text",

            // PostgreSQL turns to an exponent sooner than JavaScript does, and pads it to two digits.
            FieldType.Float => $"(CASE WHEN abs({scope.Of(number)}) >= 1e-6 AND abs({scope.Of(number)}) < 1e21 " +
                $"THEN {text}::numeric::text ELSE replace({text}, 'e-0', 'e-') END)",
            _ => text,
        };
    }
}
