using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Maps;

public sealed class NearestTests(Atlas atlas) : IClassFixture<Atlas>
{
    // At 60° north, on the antimeridian, beside a pole, and on rows that tie.
    private static readonly double[][] Places = [[10.4, 60.2], [179.9, -20], [-30, 89.9], [-180, 0]];

    private TestServer Server => atlas.Server;

    [Theory]
    [MemberData(nameof(Atlas.PointFields), MemberType = typeof(Atlas))]
    public async Task Windows_and_cursors_follow_the_distance_on_the_spheroid(string field)
    {
        const string Filter = "size < 80 and id <= 1600";
        foreach (var near in Places)
        {
            var expected = await atlas.Database.ListAsync<int>(
                $"select id from places where {Filter} order by ST_Distance(sphere, ST_Point($1, $2)::geography), id", near[0], near[1]);
            object[] sort = [new { field, near }];

            var first = await Server.QueryAsync("places", new { filter = Filter, sort, limit = 50 });
            var second = await Server.QueryAsync("places", new { filter = Filter, sort, limit = 50, after = first.Next });
            var back = await Server.QueryAsync("places", new { filter = Filter, sort, limit = 20, before = second.Previous });
            var jump = await Server.QueryAsync("places", new { filter = Filter, sort, start = 1100, limit = 30 });

            Assert.Equal(expected[..100], [.. first.Ids, .. second.Ids]);
            Assert.Equal(expected[30..50], back.Ids);
            Assert.Equal(expected[1100..1130], jump.Ids);
            Assert.Equal(expected.Count, first.RowCount);
            if (field is "degrees" or "sphere")
                Assert.All([first, second, back, jump], reply => Assert.Equal("nearest", reply.Strategy));
        }
    }

    [Fact]
    public async Task Rows_gain_their_distance_and_those_without_a_place_come_last()
    {
        var reply = await Server.QueryAsync(
            "places", """{"filter": "id = 1618 or id > 9000", "sort": [{"field": "degrees", "near": [1, 0]}]}""");

        Assert.Equal([1618, 9001, 9002], reply.Ids);
        Assert.Equal(111_319.49, reply.Column("_distance")[0].GetDouble(), 0.01);
        Assert.All(reply.Column("_distance")[1..], distance => Assert.Equal(JsonValueKind.Null, distance.ValueKind));
    }

    [Fact]
    public async Task A_shape_is_as_near_as_its_nearest_part()
    {
        var inside = await Server.QueryAsync("shapes", """{"sort": [{"field": "shape", "near": [100, -30]}], "limit": 1}""");
        var beside = await Server.QueryAsync("shapes", """{"sort": [{"field": "shape", "near": [0, 11]}], "limit": 1}""");

        Assert.Equal([2, 1], [.. inside.Ids, .. beside.Ids]);
        Assert.Equal(0, inside.Column("_distance")[0].GetDouble());
        Assert.Equal(110_611, beside.Column("_distance")[0].GetDouble(), 10.0);
    }

    [Fact]
    public async Task A_cursor_belongs_to_its_place()
    {
        var first = await Server.QueryAsync("places", new { sort = new[] { new { field = "degrees", near = Places[0] } }, limit = 1 });

        (await Server.QueryAsync("places", new { sort = new[] { new { field = "degrees", near = Places[1] } }, after = first.Next }))
            .AssertInvalid("after", "another filter or sort");
    }

    [Theory]
    [InlineData("""{"field": "name", "near": [0, 0]}""", "sort[0].field", "no geometry")]
    [InlineData("""{"field": "degrees", "near": [48, 120]}""", "sort[0].near", "swapped")]
    [InlineData("""{"field": "degrees", "near": [0, 0], "absolute": true}""", "sort[0].absolute", "Remove")]
    public async Task A_bad_sort_names_its_place(string item, string path, string words) =>
        (await Server.QueryAsync("places", $$"""{"sort": [{{item}}]}""")).AssertInvalid(path, words);
}
