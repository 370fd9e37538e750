using GridApi.Tests.Harness;

namespace GridApi.Tests.Windows;

public sealed class RangeTests(RangeTests.Data data) : IClassFixture<RangeTests.Data>
{
    private readonly TestServer server = data.Server;

    [Theory]
    [InlineData("{}", 0, 100, true)]
    [InlineData("""{"start":10,"end":13}""", 10, 3, true)]
    [InlineData("""{"end":2}""", 0, 2, true)]
    [InlineData("""{"start":10}""", 10, 100, true)]
    [InlineData("""{"START":"10","Limit":"5"}""", 10, 5, true)]
    [InlineData("""{"start":null,"limit":null,"after":null,"sort":null,"filter":null,"fields":null}""", 0, 100, true)]
    [InlineData("""{"start":5,"end":5}""", 5, 0, true)]
    [InlineData("""{"start":990,"end":999}""", 990, 9, true)]
    [InlineData("""{"start":990,"end":1000}""", 990, 10, false)]
    [InlineData("""{"start":990,"end":1090}""", 990, 10, false)]
    [InlineData("""{"start":1000}""", 1000, 0, false)]
    [InlineData("""{"start":2000000000}""", 2_000_000_000, 0, false)]
    [InlineData("""{"page":1,"pageSize":30}""", 0, 30, true)]
    [InlineData("""{"page":3}""", 200, 100, true)]
    [InlineData("""{"page":34,"pageSize":30}""", 990, 10, false)]
    [InlineData("""{"page":35,"pageSize":30}""", 1020, 0, false)]
    public async Task A_window_has_its_rows_and_the_true_count(string query, int start, int length, bool hasMore)
    {
        var reply = await server.QueryAsync("numbers", query);

        Assert.Equal(Enumerable.Range(start + 1, length), reply.Ids);
        Assert.Equal((start, 1000, true, hasMore), (reply["start"].GetInt32(), reply.RowCount, reply.IsExact, reply.HasMore));
        if (length > 0)
            Assert.Equal((hasMore, start > 0), (reply.Next is not null, reply.Previous is not null));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"sort":[{"field":"bucket"}]}""")]
    [InlineData("""{"sort":[{"field":"bucket","direction":"desc"}],"count":"none"}""")]
    public async Task Ties_lose_and_repeat_no_row(string query) =>
        Assert.Equal(Enumerable.Range(1, 1000), (await server.WalkAsync("numbers", query, 50)).Ids.Order());

    [Fact]
    public async Task An_empty_table_has_an_empty_window()
    {
        var reply = await server.QueryAsync("nothing");

        Json.AssertEqual(
            """{"rows":[],"start":0,"rowCount":0,"rowCountIsExact":true,"hasMore":false,"next":null,"previous":null}""", reply.Body);
    }

    [Theory]
    [InlineData("""["label"]""", """{"id":8,"label":"n8"}""")]
    [InlineData("""["LABEL","label","id"]""", """{"id":8,"label":"n8"}""")]
    [InlineData("""["bucket"]""", """{"id":8,"bucket":2}""")]
    [InlineData("""["id"]""", """{"id":8}""")]
    public async Task A_tile_has_its_fields_and_the_key(string fields, string row) =>
        Json.AssertEqual($"[{row}]", (await server.QueryAsync("numbers", new { fields = Json.Parse(fields), start = 7, end = 8 }))["rows"]);

    [Fact]
    public async Task A_tile_is_walked_by_a_field_that_it_leaves_out()
    {
        var tile = await server.WalkAsync("numbers", """{"fields":["label"],"sort":[{"field":"bucket"}]}""", 300);

        Assert.Equal(Enumerable.Range(1, 1000).OrderBy(id => id % 3), tile.Ids);
        Json.AssertEqual("""{"id":3,"label":"n3"}""", tile.Rows[0]);
    }

    public sealed class Data() : ServedDatabase("""
        create table numbers (id int primary key, bucket int not null, label text);
        insert into numbers select n, n % 3, 'n' || n from generate_series(1, 1000) n order by md5(n::text);
        create table nothing (id int primary key);
        """);
}
