using GridApi.Tests.Harness;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class ReferenceSystemTests(SpatialDatabase spatial) : IClassFixture<SpatialDatabase>
{
    public static TheoryData<string, int, int, int, int, int> Columns => new()
    {
        { "geometry(Point,4326)", 4326, -180, -90, 180, 90 },
        { "geometry(Geometry,4326)", 4326, -180, -90, 180, 90 },
        { "geography(Point,4326)", 4326, -180, -90, 180, 90 },
        { "geography", 4326, -180, -90, 180, 90 },
        { "geography(Point,4269)", 4269, -130, 20, -60, 60 },
        { "geometry(Point,4269)", 4269, -130, 20, -60, 60 },
        { "geometry(Point,3857)", 3857, -180, -85, 180, 85 },
        { "geometry(Geometry,32631)", 32631, -3, 0, 9, 80 },
        { "geometry(Point,3031)", 3031, -180, -90, 180, -60 },
        { "geometry(Point,3413)", 3413, -180, 60, 180, 90 },
        { "geometry(Point,3035)", 3035, -10, 35, 30, 70 },
        { "geometry(Point,27700)", 27700, -7, 50, 1, 58 },
        { "geometry(Point,2263)", 2263, -75, 40, -72, 42 },
        { "geometry(Point,5070)", 5070, -125, 25, -65, 50 },
        { "geometry(Point,2056)", 2056, 6, 46, 10, 48 },
    };

    [Theory]
    [MemberData(nameof(Columns))]
    public async Task Every_system_gives_the_same_rows_and_uses_its_index(string column, int srid, int west, int south, int east, int north)
    {
        await spatial.Database.ExecuteAsync(
            $"""
            drop table if exists places;
            select setseed(0.5);
            create table places as
            select id, ST_SetSRID(ST_Point({west} + random() * {east - west}, {south} + random() * {north - south}), 4326) as place
            from generate_series(1, 2000) id
            """);
        await using var table = await spatial.FillAsync(column, $"select id, ST_Transform(place, {srid}) from places");
        var (x, y, size) = ((west + east) / 2.0, (south + north) / 2.0, (north - south) / 30.0);

        double[][] boxes =
        [
            [-180, -90, 180, 90], [0, -90, 180, 90], [-179, y, 179, 90], [170, -90, 190, 90], [-180, -90, 180, -80], [-180, 80, 180, 90],
            [x - size, y - size, x + size, y + size], [west, y, east, y + size], [90, -5, 96, 5],
        ];
        foreach (var box in boxes)
        {
            var expected = await ExpectedAsync(
                "(ST_X(place) between $1 and $3 or ST_X(place) + 360 between $1 and $3) and ST_Y(place) between $2 and $4", box);
            Assert.Equal(expected, await table.MatchAsync("intersects", Box(box[0], box[1], box[2], box[3])));
            Assert.Equal(expected, await table.MatchAsync("within", Box(box[0], box[1], box[2], box[3])));
        }

        double[][] circles =
            [[x, y, size * 400_000], [180, y, 2e6], [-179, 0, 1e6], [0, 90, 1.5e6], [20, -88, 1e6], [x, y, 9e6], [x, -y, 3e7]];
        foreach (var circle in circles)
        {
            var expected = await ExpectedAsync("ST_Distance(place::geography, ST_Point($1, $2)::geography) <= $3", circle);
            Assert.Equal(expected, await table.MatchAsync("near", Around(circle[0], circle[1], circle[2])));
        }

        Assert.Contains("shapes_gist", await table.ExplainAsync("intersects", Box(x, y, x + size, y + size)));
        Assert.Contains("shapes_gist", await table.ExplainAsync("within", Box(x, y, x + size, y + size)));
        Assert.Contains("shapes_gist", await table.ExplainAsync("near", Around(x, y, 1000)));
    }

    [Fact]
    public async Task An_area_across_the_antimeridian_probes_the_index_on_each_side()
    {
        await using var table = await spatial.FillAsync(
            "geometry(Point,4326)", "select id, ST_SetSRID(ST_Point(id / 10.0, id % 7), 4326) from generate_series(-1799, 1799) id");
        Assert.Contains("BitmapOr", await table.ExplainAsync("intersects", Box(179, -10, 181, 10)));
        Assert.Contains("BitmapOr", await table.ExplainAsync("near", Around(180, 0, 50_000)));
    }

    [Theory]
    [InlineData("geometry")]
    [InlineData("geometry(Point)")]
    public async Task Each_row_may_have_its_own_srid(string column)
    {
        await using var table = await spatial.FillAsync(column, ShapeTable.Rows(
            "wkt::geometry",
            "POINT(3 0)", "SRID=4326;POINT(3 0)", "SRID=3857;POINT(333958 0)", "SRID=32631;POINT(500000 0)", "SRID=3857;POINT(3 0)",
            "SRID=999;POINT(3 0)", "SRID=32631;POINT(1e9 0)", "POINT(500000 4000000)", null));
        Assert.Equal([1, 2, 3, 4], await table.MatchAsync("within", Box(2, -1, 4, 1)));
        Assert.Equal([1, 2, 3, 4], await table.MatchAsync("near", Around(3, 0, 10)));
        Assert.Equal([1, 2, 3, 4, 5], await table.MatchAsync("intersects", World));
    }

    [Theory]
    [InlineData("gis.geometry(Point,4326)", 4326)]
    [InlineData("gis.geometry(Geometry,32631)", 32631)]
    [InlineData("gis.geometry", 3857)]
    [InlineData("gis.geography", 4326)]
    public async Task PostGIS_may_be_off_the_search_path(string column, int srid)
    {
        await using var database = await TestDatabase.CreateBareAsync("create schema gis; create extension postgis schema gis");
        var rows = ShapeTable.Rows($"gis.ST_Transform(wkt::gis.geometry, {srid})", "SRID=4326;POINT(3 0)", "SRID=4326;POINT(5 0)");
        await using var table = await ShapeTable.CreateAsync(database, column, rows);
        Assert.Equal([1], await table.MatchAsync("intersects", Box(2, -1, 4, 1)));
        Assert.Equal([2], await table.MatchAsync("near", Around(5, 0, 10)));
        Assert.All(await table.CellsAsync(), cell => Assert.StartsWith("""{"type":"Point",""", cell.Json));
    }

    private Task<List<int>> ExpectedAsync(string condition, double[] values) =>
        spatial.Database.ListAsync<int>($"select id from places where {condition} order by id", [.. values.Cast<object>()]);
}
