using GridApi.Server.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Maps;

public sealed class MapCacheTests
{
    [Fact]
    public async Task A_tracked_table_s_clusters_and_extent_are_corrected_from_its_log()
    {
        await using var database = await TestDatabase.CreateAsync("""
            create table tracked (id int primary key, place geometry(Point, 4326));
            insert into tracked select i, ST_Point(i % 50, i % 7) from generate_series(1, 500) i;
            create view afresh as table tracked;
            """);
        await database.ExecuteAsync(await TrackCommand.WriteAsync(["tracked"], database.ConnectionString, null, false, default));
        await using var server = await TestServer.StartAsync(
            database, """{"limits": {"tileFeatures": 100}, "grids": {"tracked": {}, "afresh": {"key": "id"}}}""");
        Task<Reply> AskAsync(string route) => server.PostAsync(TestServer.PathOf("tracked", route), "{}");
        async Task<List<string>> ClustersAsync(string grid) => (await server.TileAsync(grid, 0, 0, 0))
            .ConvertAll(feature => $"{feature.Geometry} {feature.Number("_count")} {feature.Number("id")}");
        await AskAsync("tiles/0/0/0");
        await AskAsync("extent");

        await database.ExecuteAsync("insert into tracked values (501, 'POINT(-100 -40)')");
        await database.ExecuteAsync("update tracked set place = 'POINT(40 3)' where id = 451");
        var tile = await AskAsync("tiles/0/0/0");
        var extent = await AskAsync("extent");

        Assert.Equal(["clusters=exact", "extent=exact"], new[] { tile.Reused, extent.Reused });
        Assert.Equal("[-100,-40,49,6]", extent["bbox"].GetRawText());
        Assert.Equal(await ClustersAsync("afresh"), await ClustersAsync("tracked"));
    }
}
