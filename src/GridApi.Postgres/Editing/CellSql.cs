using GridApi.Core.Areas;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Editing;

/// <summary>Writes the SQL for a cell's new value, whether its text is a parameter or a column of an import's staging table.</summary>
internal static class CellSql
{
    /// <summary>The value to store. Money is read as numeric, since its own input depends on the locale.</summary>
    /// <param name="type">The value's type.</param>
    /// <param name="sqlType">What its text is cast to, unless the type needs a conversion.</param>
    /// <param name="oldCell">The cell that it replaces, or null in a new row.</param>
    /// <param name="castTo">Gives the SQL of the value's text, cast to an SQL type.</param>
    public static string Value(DataType type, string sqlType, string? oldCell, Func<string, string> castTo) => type switch
    {
        { Kind: FieldType.Geometry } => Shape(type, oldCell, castTo),
        _ when type.Is("money") => castTo("numeric"),
        _ when type.Is("_money") => castTo("numeric[]"),
        _ => castTo(sqlType),
    };

    public static string Value(Literal value, string sqlType, string? oldCell, SqlParameters parameters) =>
        Value(value.Type, sqlType, oldCell, cast => parameters.Add(value.Text, cast, value.Origin));

    /// <summary>
    /// A predicate for whether the column stores the value unaltered. Null for the types that either do so or raise an error.
    /// </summary>
    public static string? KeepsValue(DataType type, string value, string declaredType) => (type.Element ?? type) switch
    {
        // A converted number is the same with more zeros, as in 2.5 and 2.50.
        { Conversion.Stored.IsNumber: true } => $"({value})::{declaredType} IS NOT DISTINCT FROM ({value})",
        { Kind: FieldType.Other, Modifier: >= 0 } => $"({value})::{declaredType}::text IS NOT DISTINCT FROM ({value})::text",
        _ when type.Kind is FieldType.Geometry => IsFinite($"({value})::{declaredType}", new(type)),
        _ => null,
    };

    // A projection gives infinities for a place that it does not cover.
    private static string IsFinite(string shape, PostGis gis) =>
        $"{gis.Call("ST_AsText", $"{shape}::{gis.Geometry}")} ~* 'inf|nan' IS NOT TRUE";

    // Where the column declares no SRID, a row keeps the one that it has.
    private static string Shape(DataType type, string? oldCell, Func<string, string> castTo)
    {
        var gis = new PostGis(type);
        var shape = castTo(gis.Geometry);
        if (type.Spatial?.Srid is { } declared)
        {
            return declared is Area.Srid ? shape : gis.Call("ST_Transform", shape, FormattableString.Invariant($"{declared}"));
        }

        var srid = $"COALESCE({gis.Call("ST_SRID", oldCell ?? shape)}, {Area.Srid})";
        return $"CASE {srid} WHEN 0 THEN {gis.Call("ST_SetSRID", shape, "0")} ELSE {gis.Call("ST_Transform", shape, srid)} END";
    }
}
