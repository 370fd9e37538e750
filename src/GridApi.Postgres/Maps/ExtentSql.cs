using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Maps;

/// <summary>
/// Writes the statement for the box around a query's rows. Besides the plain box it finds where the eastern hemisphere's rows start and
/// where the western one's end, which is the box across the antimeridian. That one is given if it spans less than half of the world.
/// </summary>
internal static class ExtentSql
{
    private const string Crosses = "western_end + 360 - eastern_start < least(180, east - west)";

    private static readonly DataType Float8 = new(FieldType.Float, "float8");

    private static readonly AggregatePart[] Parts =
    [
        new("west", "min", "x_min", Float8),
        new("south", "min", "y_min", Float8),
        new("east", "max", "x_max", Float8),
        new("north", "max", "y_max", Float8),
        new("eastern_start", "min", "CASE WHEN x_max >= 0 THEN x_min END", Float8),
        new("western_end", "max", "CASE WHEN x_min < 0 THEN x_max END", Float8),
    ];

    /// <summary>The statement returns west, south, east and north, or no row where no matching row has a valid geometry.</summary>
    public static AggregateRead For(BoundMap map, SqlEnvironment environment)
    {
        var scope = new SqlScope(map.Rows.Grid, environment, new());
        var filter = map.Rows.Filter == Condition.True ? null : ConditionTranslator.Translate(map.Rows.Filter, scope);
        var column = scope.Of(new FieldOperand(map.Geometry));
        var located = new LocatedRows(column, map.Geometry.Type, scope.Facts.MayReadShards);
        string RowsOf(string from) => Boxes(located.Stored, map.Geometry.Type, located.Select($"{from} WHERE {filter ?? "true"}", []));
        var box = new MergeableGroups(scope.From, RowsOf, [], Parts);
        var query = new GroupedQuery(new($"({box.Select(box.From)})", scope.Parameters), filter) { Mergeable = box };
        return new("extent", query, (subquery, _) =>
            $"SELECT CASE WHEN {Crosses} THEN eastern_start ELSE west END, south, "
            + $"CASE WHEN {Crosses} THEN western_end ELSE east END, north FROM {subquery} AS box WHERE west IS NOT NULL");
    }

    // Each part has its own box, since that of a shape with parts on both sides of the antimeridian spans the world.
    private static string Boxes(StoredShape stored, DataType type, string located)
    {
        var gis = new PostGis(type);
        return stored.IsPoint
            ? $"(SELECT lon AS x_min, lat AS y_min, lon AS x_max, lat AS y_max FROM {located} AS placed)"
            : $"(SELECT {Side("ST_XMin")} AS x_min, {Side("ST_YMin")} AS y_min, {Side("ST_XMax")} AS x_max, {Side("ST_YMax")} AS y_max "
                + $"FROM {located} AS placed, {stored.Dump("shape")} AS part)";

        string Side(string function) => gis.Call(function, "part.geom");
    }
}
