using System.Net;
using CsCheck;
using GridApi.Tests.Harness;
using GridApi.Tests.Properties;
using NetTopologySuite.Geometries;

namespace GridApi.Tests.Maps;

public sealed class TileTests(Atlas atlas) : IClassFixture<Atlas>
{
    private TestServer Server => atlas.Server;

    [Theory]
    [MemberData(nameof(Atlas.PointFields), MemberType = typeof(Atlas))]
    public async Task A_zoom_level_s_points_and_counts_are_the_query_s_rows(string field)
    {
        var cases = Gen.Select(Gen.Int[0, 99], Gen.Int[1, 60], Gen.Int[0, 2]).Seeded(field.Length, 4).Append((0, 100, 3));
        var clusters = 0;
        foreach (var (low, width, zoom) in cases)
        {
            var filter = $"size >= {low} and size < {low + width} and id < 9000";
            var rows = (await Server.QueryAsync("places", new { filter, limit = 2000, fields = "degrees" })).Rows.ToDictionary(
                row => row.GetProperty("id").GetInt32(), row => row.GetProperty("degrees").GetProperty("coordinates"));
            var features = await Server.LevelAsync("places", zoom, new { filter, field });

            Assert.Equal(rows.Count, features.RowCount());
            var single = features.FindAll(feature => feature.Number("_count") is null);
            Assert.Distinct(single.Select(feature => feature.Number("id")));
            Assert.All(single, feature =>
            {
                var stored = rows[feature.Number("id")!.Value];
                var drawn = feature.Geometry.Coordinate;
                var pixel = 360.0 / 4096 / (1 << zoom);
                Assert.Equal(0, Math.IEEERemainder(stored[0].GetDouble() - drawn.X, 360), 2 * pixel);
                Assert.Equal(Math.Clamp(stored[1].GetDouble(), -85.0511, 85.0511), drawn.Y, 2 * pixel);
            });
            clusters += features.Count - single.Count;
        }

        Assert.True(clusters > 0);
    }

    [Fact]
    public async Task A_tile_is_clustered_only_past_the_limit()
    {
        var atLimit = await Server.TileAsync("places", 0, 0, 0, new { filter = "id > 1200 and id <= 1300" });
        var past = await Server.TileAsync("places", 0, 0, 0, new { filter = "id > 1200 and id <= 1301" });

        Assert.Equal(100, atLimit.Count);
        var cluster = Assert.Single(past);
        Assert.Equal(101, cluster.Number("_count"));
        Assert.Null(cluster.Number("id"));
        Assert.True(cluster.Geometry.Distance(new Point(10.5, 60.5)) < 0.3);
    }

    [Theory]
    [InlineData("id = 6")]
    [InlineData("id = 6 or (id > 1200 and id <= 1600)")]
    public async Task A_feature_carries_its_key_and_fields(string filter)
    {
        var features = await Server.TileAsync("places", 0, 0, 0, new { filter, fields = "name,is_even,price,seen,shout" });

        var row = Assert.Single(features, feature => feature.Number("id") == 6).Attributes;
        Assert.Equal(
            ["place 6", true, 1.5, "2024-05-06T07:08:00Z", "PLACE 6"],
            [row["name"], row["is_even"], row["price"], row["seen"], row["shout"]]);
    }

    [Fact]
    public async Task Shapes_keep_their_kind_and_one_too_small_to_draw_is_a_point()
    {
        var features = await Server.TileAsync("shapes", 0, 0, 0, new { filter = "id < 100" });

        Assert.Equal(
            [(1, 1), (2, 2), (3, 0), (4, 2), (5, 1), (6, 1), (9, 0)],
            features.Select(feature => (Id: feature.Number("id")!.Value, (int)feature.Geometry.Dimension)).Order());
        var round = features.Single(feature => feature.Number("id") == 2).Geometry;
        Assert.InRange(round.NumPoints, 16, 400);
        Assert.Equal(Math.PI * 100, round.Area, 10.0);
    }

    [Theory]
    [InlineData("shape")]
    [InlineData("sphere")]
    public async Task A_line_across_the_antimeridian_is_drawn_on_both_sides_of_it(string field)
    {
        var features = await Server.LevelAsync("shapes", 2, new { filter = "id = 6", field });

        Assert.Equal([-175, 175], features.Select(feature => Math.Round(feature.Geometry.Centroid.X)).Order());
    }

    [Fact]
    public async Task A_dense_tile_keeps_its_large_shapes_while_they_are_few()
    {
        var fewLarge = await Server.TileAsync("shapes", 0, 0, 0, new { filter = "kind = 'plot' or kind = 'line'" });
        var manyLarge = await Server.TileAsync("shapes", 0, 0, 0, new { filter = "kind = 'plot' or kind = 'road'" });

        Assert.Equal(301, fewLarge.RowCount());
        Assert.Equal(1, Assert.Single(fewLarge, feature => feature.Geometry is LineString).Number("id"));
        Assert.Equal(450, manyLarge.RowCount());
        Assert.All(manyLarge, feature => Assert.IsType<Point>(feature.Geometry));
    }

    [Fact]
    public async Task A_national_grid_is_converted_and_a_point_off_its_map_breaks_nothing()
    {
        Assert.Equal(2, (await Server.TileAsync("towns", 0, 0, 0)).Count);
        Assert.Equal(1, Assert.Single(await Server.TileAsync("towns", 10, 511, 340)).Number("id"));
    }

    [Fact]
    public async Task A_tile_keeps_its_ETag_until_its_rows_change()
    {
        var url = TestServer.PathOf("places", "tiles/0/0/0.mvt?filter=id=9001");
        async Task<(HttpStatusCode Status, string Tag)> GetAsync(string tag)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { { "If-None-Match", tag } } };
            using var response = await Server.Http.SendAsync(request);
            return (response.StatusCode, response.Headers.ETag!.Tag);
        }

        var empty = await GetAsync("\"none\"");
        await atlas.Database.ExecuteAsync("update places set degrees = 'POINT(190 5)' where id = 9001");
        var filled = await GetAsync(empty.Tag);
        var again = await GetAsync(filled.Tag);
        var wrapped = await Server.TileAsync("places", 3, 0, 3, new { filter = "id = 9001" });
        await atlas.Database.ExecuteAsync("update places set degrees = null where id = 9001");

        Assert.Equal(
            [HttpStatusCode.NoContent, HttpStatusCode.OK, HttpStatusCode.NotModified], [empty.Status, filled.Status, again.Status]);
        Assert.Equal(-170, Assert.Single(wrapped).Geometry.Coordinate.X, 0.1);
    }

    [Theory]
    [InlineData("places", "25/0/0", "z", "0 to 24")]
    [InlineData("places", "2/4/0", "x", "0 to 3")]
    [InlineData("places", "2/0/-1", "y", "0 to 3")]
    [InlineData("places", "0/0/0?field=name", "field", "no geometry")]
    [InlineData("places", "0/0/0?fields=sphere", "fields", "cannot hold")]
    [InlineData("places", "0/0/0?limit=5", "limit", "Unknown")]
    [InlineData("plain", "0/0/0", "field", "no geometry field")]
    public async Task A_bad_request_names_its_place(string grid, string tile, string path, string words) =>
        (await Server.GetAsync(TestServer.PathOf(grid, $"tiles/{tile}"))).AssertInvalid(path, words);

    [Theory]
    [InlineData("shapes", "shape", "id = 1", "[-40,10,40,10]")]
    [InlineData("shapes", "shape", "id = 6", "[170,-12,-170,-10]")]
    [InlineData("shapes", "sphere", "id = 6", "[170,-12,-170,-10]")]
    [InlineData("shapes", "shape", "id = 1 or id = 6", "[-180,-12,180,10]")]
    [InlineData("shapes", "shape", "kind = 'none'", "null")]
    [InlineData("places", "degrees", "id > 9000", "null")]
    [InlineData("places", "degrees", "id > 1600", "[-180,-89.5,180,86]")]
    [InlineData("places", "sphere", "id = 1608 or id = 1632", "[135,86,-135,86]")]
    public async Task The_extent_is_the_box_around_the_matching_rows(string grid, string field, string filter, string box) =>
        Assert.Equal(box, (await Server.PostAsync(TestServer.PathOf(grid, "extent"), new { field, filter }))["bbox"].GetRawText());
}
