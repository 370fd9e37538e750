using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class StoredShapeTests(SpatialDatabase spatial) : IClassFixture<SpatialDatabase>
{
    private const string NotANumber = "000000000000F87F";
    private const string Infinity = "000000000000F07F";
    private const string Zero = "0000000000000000";
    private const string One = "000000000000F03F";
    private const string Two = "0000000000000040";
    private const string OpenRing = $"01030000000100000003000000{Zero}{Zero}{Two}{Zero}{Two}{Two}";

    /// <summary>Each is between 0 and 3, and holds (1.5, 1.5).</summary>
    private static readonly string[] Awkward =
    [
        "MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))",
        "GEOMETRYCOLLECTION(POLYGON((0 0,2 0,2 2,0 2,0 0)),GEOMETRYCOLLECTION(POLYGON((1 1,3 1,3 3,1 3,1 1)),POINT EMPTY))",
        "POLYGON((0 0,2 3,2 0,0 3,0 0))",
        "POLYGON((1 1,2 1,2 2,3 3,2 2,1 2,1 1))",
        "CURVEPOLYGON(CIRCULARSTRING(1 1.5,2 1.5,1 1.5))",
        "MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(1 1,1.5 2,2 1),(2 1,1 1))))",
        "MULTISURFACE(((1 1,2 1,2 2,1 2,1 1)))",
        "TRIANGLE((1 1,3 1,1 3,1 1))",
        "TIN(((1 1,3 1,1 3,1 1)),((3 1,3 3,1 3,3 1)))",
        "POLYHEDRALSURFACE(((1 1,2 1,2 2,1 2,1 1)))",
        "GEOMETRYCOLLECTION(TIN(((1 1,3 1,1 3,1 1))),CIRCULARSTRING(1 1,1.5 2,2 1))",
    ];

    private static readonly string?[] Points =
    [
        "POINT EMPTY", $"0101000000{NotANumber}{One}", $"0101000000{One}{NotANumber}", $"0101000000{Infinity}{One}", "POINT(1e300 -1e300)",
        "POINT(1e8 1e8)", "POINT(3e7 0)", "POINT(0 95)", "POINT(500 0)", "POINT(0 9e6)", "POINT(1.6e7 8e6)",
    ];

    private static readonly string?[] Broken =
    [
        .. Points, "POLYGON EMPTY", "GEOMETRYCOLLECTION EMPTY", "CIRCULARSTRING EMPTY", "CURVEPOLYGON EMPTY", "COMPOUNDCURVE EMPTY",
        "MULTICURVE EMPTY", "MULTISURFACE EMPTY", "TIN EMPTY", "TRIANGLE EMPTY", "MULTIPOINT(EMPTY,1 1)", "LINESTRING(1 1,1 1)",
        "LINESTRING(-180 0,0 0,180 0)", "LINESTRING(0 -90,0 90)", "LINESTRING(0 0,1e300 1e300)", "POLYGON((1 1,1 1,1 1,1 1))",
        "CIRCULARSTRING(1 1,1 1,1 1)", "CIRCULARSTRING(0 0,1 1,2 2)", "POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))",
        "GEOMETRYCOLLECTION(TRIANGLE EMPTY,POINT(1 1))", "MULTISURFACE(CURVEPOLYGON EMPTY,((0 0,1 1,1 0,0 0)))",
        OpenRing, $"010200000001000000{One}{One}", $"010200000003000000{Zero}{Zero}{NotANumber}{One}{Two}{Two}",
        $"01030000000100000004000000{Zero}{Zero}{NotANumber}{One}{Two}{Two}{Zero}{Zero}",
        $"0104000000030000000101000000{Zero}{Zero}0101000000{NotANumber}{One}0101000000{Two}{Two}",
        $"010800000003000000{Zero}{Zero}{NotANumber}{One}{Two}{Zero}", $"010800000003000000{Zero}{Zero}{Infinity}{One}{Two}{Zero}",
    ];

    [Theory]
    [InlineData("geometry(Geometry,4326)", "ST_SetSRID(wkt::geometry, 4326)")]
    [InlineData("geometry", "wkt::geometry")]
    [InlineData("geometry(GeometryZM,4326)", "ST_Force4D(ST_SetSRID(wkt::geometry, 4326))")]
    [InlineData("geometry(Geometry,3857)", "ST_Transform(ST_SetSRID(wkt::geometry, 4326), 3857)")]
    [InlineData("geometry(Geometry,32631)", "ST_Transform(ST_SetSRID(wkt::geometry, 4326), 32631)")]
    public async Task Invalid_and_curved_rows_match_what_they_cover(string column, string shape)
    {
        await using var table = await spatial.FillAsync(column, ShapeTable.Rows(shape, [.. Awkward, "POLYGON EMPTY", null]));
        var all = Enumerable.Range(1, Awkward.Length);
        Assert.Equal(all, await table.MatchAsync("intersects", Box(1.49, 1.49, 1.51, 1.51)));
        Assert.Equal(all, await table.MatchAsync("within", Box(-1, -1, 4, 4)));
        Assert.Equal(all, await table.MatchAsync("near", Around(1.5, 1.5, 1)));
        Assert.Empty(await table.MatchAsync("within", Box(-1, -1, 1.5, 4)));
        Assert.Empty(await table.MatchAsync("near", Around(5, 5, 1000)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4326)]
    [InlineData(4269)]
    [InlineData(3857)]
    [InlineData(32631)]
    [InlineData(3031)]
    [InlineData(3035)]
    [InlineData(5070)]
    [InlineData(27700)]
    [InlineData(54009)]
    [InlineData(54030)]
    [InlineData(999)]
    public async Task No_stored_value_fails_a_query(int srid)
    {
        var mixed = Collection(Box(0.5, 0.5, 1.5, 3), """{"type":"LineString","coordinates":[[-9,1],[9,1]]}""");
        var columns = new[] { ($"geometry(Point,{srid})", Points), ($"geometry(Geometry,{srid})", Broken), ("geometry", Broken) };
        var filters = new[] { ("intersects", World), ("intersects", mixed), ("within", mixed), ("near", Around(1, 1, 3e7)) };
        foreach (var (column, shapes) in columns)
        {
            await using var table = await spatial.FillAsync(column, ShapeTable.Rows($"ST_SetSRID(wkt::geometry, {srid})", shapes));
            foreach (var (op, value) in filters)
                Assert.DoesNotContain(1, await table.MatchAsync(op, value));
            var stored = await spatial.Database.ListAsync<string>("select shape::text from shapes order by id");
            Assert.Equal(stored, (await table.CellsAsync()).Select(cell => cell.Literal));
        }
    }

    [Theory]
    [InlineData("geography")]
    [InlineData("geography(Geometry,4326)")]
    public async Task Awkward_geography_fails_no_query(string column)
    {
        await using var table = await spatial.FillAsync(column, ShapeTable.Rows(
            "wkt::geography",
            "POLYGON EMPTY", Awkward[0], Awkward[1], Awkward[2], "POLYGON((1 1,1 1,1 1,1 1))", "LINESTRING(0 80,180 80)", "POINT(0 90)",
            "POLYGON((45 -70,135 -70,-135 -70,-45 -70,45 -70))", "POLYGON((179 0,-179 2,-179 0,179 2,179 0))"));
        Assert.Equal(Enumerable.Range(2, 8), await table.MatchAsync("intersects", World));
        Assert.Equal(Enumerable.Range(2, 8), await table.MatchAsync("within", World));
        Assert.Equal([6, 7], await table.MatchAsync("near", Around(0, 90, 1000)));
        Assert.Equal(9, (await table.CellsAsync()).Count);
    }

    [Fact]
    public async Task A_place_on_another_world_comes_as_stored_and_is_in_no_area()
    {
        await using var table = await spatial.FillAsync("geometry(Point,104932)", "values (1, 'POINT(1 2)')");
        Assert.Empty(await table.MatchAsync("intersects", World));
        Assert.Contains("EPSG:104932", Assert.Single(await table.CellsAsync()).Json);
    }

    [Fact]
    public async Task Near_measures_to_a_straight_edge()
    {
        await using var table = await spatial.FillAsync("geometry", ShapeTable.Rows(
            "wkt::geometry", "LINESTRING(-90 60,90 60)", "POLYGON((-179 -80,179 -80,179 80,-179 80,-179 -80))"));
        Assert.Equal([1, 2], await table.MatchAsync("near", Around(0, 60.01, 1120)));
        Assert.Equal([2], await table.MatchAsync("near", Around(0, 60.01, 1110)));
        Assert.Empty(await table.MatchAsync("near", Around(180, 0, 100_000)));
    }

    [Theory]
    [InlineData("geography", 4326)]
    [InlineData("geometry(Geometry,32660)", 32660)]
    public async Task A_row_may_cross_the_antimeridian(string column, int srid)
    {
        await using var table = await spatial.FillAsync(column, ShapeTable.Rows(
            $"ST_Transform(ST_SetSRID(wkt::geometry, 4326), {srid})",
            "LINESTRING(179 1,-179 1)",
            "POLYGON((179 0,-179 0,-179 2,179 2,179 0))"));
        Assert.Equal([1, 2], await table.MatchAsync("intersects", Box(179.4, 0.5, 179.6, 1.5)));
        Assert.Equal([1, 2], await table.MatchAsync("within", Box(178, -1, 182, 3)));
        Assert.Equal([1, 2], await table.MatchAsync("near", Around(180, 1, 1000)));
        Assert.Empty(await table.MatchAsync("intersects", Box(-170, -10, 170, 10)));
    }

    [Theory]
    [InlineData("SRID=4326;POINT(0.30000000000000004 -1e-300)", """{"type":"Point","coordinates":[0.30000000000000004,-1E-300]}""")]
    [InlineData("POINT ZM(1 2 3 4)", """{"type":"Point","coordinates":[1,2,3]}""")]
    [InlineData("LINESTRING M(1 2 9,3 4 9)", """{"type":"LineString","coordinates":[[1,2],[3,4]]}""")]
    [InlineData("POINT EMPTY", """{"type":"Point","coordinates":[]}""")]
    [InlineData($"0101000000{Infinity}{NotANumber}", """{"type":"Point","coordinates":["Infinity","NaN"]}""")]
    [InlineData("MULTIPOINT(1 2,3 4)", """{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}""")]
    [InlineData(OpenRing, """{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2]]]}""")]
    [InlineData("TRIANGLE((0 0,1 0,0 1,0 0))", """{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}""")]
    [InlineData("CIRCULARSTRING EMPTY", """{"type":"GeometryCollection","geometries":[]}""")]
    [InlineData("COMPOUNDCURVE((0 0,1 1),(1 1,2 0))", """{"type":"LineString","coordinates":[[0,0],[1,1],[2,0]]}""")]
    [InlineData("MULTICURVE((0 0,1 1))", """{"type":"MultiLineString","coordinates":[[[0,0],[1,1]]]}""")]
    [InlineData(
        "GEOMETRYCOLLECTION(GEOMETRYCOLLECTION(POINT(1 2)),POLYGON EMPTY)",
        """{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2]},{"type":"Polygon","coordinates":[]}]}""")]
    [InlineData("SRID=999;POINT(1 2)", """{"type":"Point","coordinates":[1,2],"crs":{"type":"name","properties":{"name":"EPSG:999"}}}""")]
    public async Task A_cell_is_written_as_GeoJSON(string stored, string expected)
    {
        await using var table = await spatial.FillAsync("geometry", ShapeTable.Rows("wkt::geometry", stored));
        Assert.Equal(expected, Assert.Single(await table.CellsAsync()).Json);
    }
}
