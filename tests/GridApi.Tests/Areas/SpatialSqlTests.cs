using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class SpatialSqlTests
{
    private const string Point = """{"type":"Point","coordinates":[1,2]}""";
    private const string PointAsEwkb = "0101000020E6100000000000000000F03F0000000000000040";

    [Theory]
    [InlineData("intersects")]
    [InlineData("within")]
    public void A_point_column_stays_bare(string op)
    {
        var parameters = new SqlParameters();
        Assert.Equal("""(ST_Intersects($1::"public"."geometry", shape))""", ShapeTable.Sql(op, Point, Column("geometry"), parameters));
        Assert.Equal(PointAsEwkb, Assert.Single(parameters.All).Text);
    }

    [Fact]
    public void Within_wants_some_part_and_none_uncovered()
    {
        const string Parts =
            "SELECT FROM ST_Dump(ST_Force2D(CASE WHEN ST_GeometryType(shape) ~ '^ST_(Multi)?(Point|LineString|Polygon)$' THEN shape "
            + "WHEN ST_AsText(shape) ~ '(CIRCULARSTRING|CURVEPOLYGON|TRIANGLE)[ ZM]*EMPTY' "
            + "THEN ST_CollectionExtract(ST_ForceCollection(shape)) ELSE ST_ForceSFS(shape) END)) _piece, "
            + "ST_Dump(CASE WHEN ST_XMin(_piece.geom) >= -1000 AND ST_XMax(_piece.geom) <= 1000 "
            + "AND ST_YMin(_piece.geom) >= -1000 AND ST_YMax(_piece.geom) <= 1000 "
            + "AND ST_Length(_piece.geom) + ST_Perimeter(_piece.geom) < 'Infinity' THEN ST_MakeValid(_piece.geom) END) _part";
        Assert.Equal(
            $"""(shape && $2::"public"."geometry" AND NOT EXISTS ({Parts} """
            + """WHERE COALESCE(NOT ST_Covers($1::"public"."geometry", _part.geom), false)) """
            + $"AND EXISTS ({Parts} WHERE COALESCE(true, false)))",
            ShapeTable.Sql("within", Point, Column("geometry", isPoint: false), new()));
    }

    [Theory]
    [InlineData("geography", """(ST_DWithin(shape, $1::"public"."geography", $2::float8))""")]
    [InlineData(
        "geometry",
        """(shape && $3::"public"."geometry" AND ST_DWithin((shape)::"public"."geography", $1::"public"."geography", $2::float8))""")]
    public void Near_measures_as_geography(string type, string expected)
    {
        var parameters = new SqlParameters();
        Assert.Equal(expected, ShapeTable.Sql("near", Around(1, 2, 30.5), Column(type), parameters));
        Assert.Equal([PointAsEwkb, "30.5"], parameters.All.Take(2).Select(parameter => parameter.Text));
    }

    private static DataType Column(string name, bool isPoint = true) =>
        new(FieldType.Geometry, name) { Schema = "public", Spatial = new(name == "geography", 4326, isPoint, null) };
}
