using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Maps;

/// <summary>A field as a property of a tile's features, which may be only a number, a boolean or a text.</summary>
/// <param name="Field">The field.</param>
/// <param name="Name">Its column in the subqueries.</param>
/// <param name="Sql">Its value in a row. A boolean is 0 or 1 there, so that <c>min</c> takes it.</param>
/// <param name="Type">The type of that value.</param>
internal sealed record TileProperty(Field Field, string Name, string Sql, DataType Type)
{
    private static readonly DataType Float8 = new(FieldType.Float, "float8");

    /// <summary>The aggregate that gives its value in a cluster of one row.</summary>
    public AggregatePart OfOnlyRow => new(Name, "min", Name, Type);

    public static TileProperty Of(Field field, int index, SqlScope scope)
    {
        var operand = new FieldOperand(field);
        var cell = scope.Of(operand);
        var (sql, type) = field.Type.Kind switch
        {
            FieldType.Integer => ($"{cell}::int8", DataType.Int8),
            FieldType.Boolean => ($"{cell}::int4::int8", DataType.Int8),
            FieldType.Float => ($"{cell}::float8", Float8),

            // The cast would fail on a number that is too large or too small for a float.
            FieldType.Decimal => ($"CASE WHEN abs({cell}::numeric) < 1e300 THEN round({cell}::numeric, 30)::float8 END", Float8),
            _ => ($"({TextOf(operand, cell, scope)}) COLLATE \"C\"", DataType.Text),
        };
        return new(field, FormattableString.Invariant($"p{index}"), sql, type);
    }

    /// <summary>
    /// The select item from which <c>ST_AsMVT</c> takes the property. Only a column's name is written into SQL. Any other is a
    /// parameter, in a JSON object whose members become properties.
    /// </summary>
    public string Named(SqlParameters parameters)
    {
        var value = Field.Type.Kind is FieldType.Boolean ? $"({Name} = 1)" : Name;
        return Field.Column == Field.Name
            ? $"{value} AS {SqlNames.Quote(Field.Name)}"
            : $"jsonb_build_object({parameters.Add(Field.Name, "text")}, {value})";
    }

    // JSON has dates in ISO 8601, whatever the session's DateStyle.
    private static string TextOf(FieldOperand operand, string cell, SqlScope scope) => operand.Type.Kind switch
    {
        FieldType.Date or FieldType.Timestamp => $"to_json({cell}) #>> '{{}}'",
        FieldType.Timestamptz => $"(to_json({cell} AT TIME ZONE 'UTC') #>> '{{}}') || CASE WHEN isfinite({cell}) THEN 'Z' ELSE '' END",
        FieldType.Array => $"to_json({cell})::text",
        FieldType.Binary => $"translate(encode({cell}, 'base64'), chr(10), '')",
        _ => scope.TextOf(operand),
    };
}
