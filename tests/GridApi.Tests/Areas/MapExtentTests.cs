using System.Text.Json;
using GridApi.Tests.Harness;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class MapExtentTests(SpatialDatabase spatial) : IClassFixture<SpatialDatabase>
{
    private const string Rays = """
        select row_number() over (), ST_SetSRID(ST_Point(far * cosd(way), far * sind(way)), srid)
        from systems, generate_series(0, 3e7, 7e5) far, generate_series(3, 360, 30) way
        """;

    [Fact]
    public async Task No_point_fails_a_query_under_any_method_of_projection()
    {
        await using var table = await spatial.FillAsync("geometry", $"""
            with systems as materialized (
                select max(srid) as srid from spatial_ref_sys group by substring(proj4text from 'proj=(\w+)') order by 1)
            {Rays}
            """);
        Assert.NotEmpty(await table.MatchAsync("intersects", World));
    }

    [Theory]
    [InlineData(5070, 85)]
    [InlineData(3577, 60)]
    [InlineData(102001, 85)]
    [InlineData(102022, 80)]
    [InlineData(6933, 85)]
    [InlineData(53032, 85)]
    [InlineData(54008, 90)]
    [InlineData(54009, 85)]
    [InlineData(54012, 85)]
    [InlineData(54024, 85)]
    [InlineData(54030, 90)]
    public async Task What_is_on_the_map_is_found_among_what_is_off_it(int srid, int farthest)
    {
        var south = srid is 5070 or 102001 ? -60 : -farthest;
        var rows = $"""
            with systems (srid) as (values ({srid}))
            {Rays} union all
            select -row_number() over (), ST_Transform(ST_SetSRID(ST_Point(x, y), 4326), {srid})
            from generate_series(-179.9, 180, 25.7) x, generate_series({south}, {farthest}, 5) y
            """;
        foreach (var column in new[] { $"geometry(Point,{srid})", $"geometry(Geometry,{srid})", "geometry" })
        {
            await using var table = await spatial.FillAsync(column, rows);
            var onMap = await spatial.Database.ListAsync<int>("select id from shapes where id < 0 order by id");
            Assert.Equal(onMap, (await table.MatchAsync("intersects", Box(-181, -90, 181, 90))).Where(id => id < 0));
            Assert.Contains(await table.CellsAsync(), cell => cell.Json.Contains($"EPSG:{srid}", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData(54012)]
    [InlineData(54030)]
    public async Task A_point_at_the_rim_of_a_world_map_keeps_its_place(int srid)
    {
        await using var table = await spatial.FillAsync(
            $"geometry(Point,{srid})", $"values (1, ST_Transform('SRID=4326;POINT(180 -42)'::geometry, {srid}))");
        var position = JsonElement.Parse(Assert.Single(await table.CellsAsync()).Json).GetProperty("coordinates");
        Assert.Equal((180, -42), (Math.Round(position[0].GetDouble(), 4), Math.Round(position[1].GetDouble(), 4)));
    }

    [Fact]
    public async Task An_error_from_PostGIS_is_explained_and_costs_no_connection()
    {
        await using var database = await TestDatabase.CreateAsync("""
            create table spots as select 1 as id, 'SRID=5070;POINT(0 9e6)'::geometry as spot;
            create view converted as select id, ST_Transform(spot, 4326) as spot from spots;
            create view backend as select pg_backend_pid() as id
            """);
        await using var server = await TestServer.StartAsync(database.ConnectionString + ";Maximum Pool Size=1");
        var backend = (await server.QueryAsync("backend")).Ids;

        Assert.Equal([1], (await server.QueryAsync("spots")).Ids);
        (await server.QueryAsync("converted")).AssertProblem(503, "database_unavailable", null, "stored value", "XX000");
        Assert.Equal(backend, (await server.QueryAsync("backend")).Ids);
    }
}
