using GridApi.Tests.Harness;

namespace GridApi.Tests.Windows;

public sealed class CursorTests(CursorTests.Data data) : IClassFixture<CursorTests.Data>
{
    private readonly TestServer server = data.Server;

    [Theory]
    [InlineData("rows", "[]", 1, 2, 3, 4, 5)]
    [InlineData("rows", """[{"field":"id","direction":"desc"},{"field":"word"}]""", 5, 4, 3, 2, 1)]
    [InlineData("rows", """[{"field":"word"}]""", 2, 4, 1, 3, 5)]
    [InlineData("rows", """[{"field":"word","direction":"desc"}]""", 5, 3, 1, 4, 2)]
    [InlineData("rows", """[{"field":"word","nulls":"last"}]""", 1, 3, 5, 2, 4)]
    [InlineData("rows", """[{"field":"word","direction":"desc","nulls":"first"}]""", 4, 2, 5, 3, 1)]
    [InlineData("rows", """[{"field":"word"},{"field":"n","direction":"desc"}]""", 2, 4, 1, 3, 5)]
    [InlineData("rows", """[{"field":"at","direction":"desc"},{"field":"n"}]""", 5, 3, 2, 1, 4)]
    [InlineData("rows", """[{"field":"at"}]""", 4, 1, 2, 3, 5)]
    [InlineData("rows", """[{"field":"at","direction":"desc"}]""", 5, 3, 2, 1, 4)]
    [InlineData("rows", """[{"field":"ratio"}]""", 3, 2, 5, 1, 4)]
    [InlineData("rows", """[{"field":"ratio","direction":"desc","absolute":true}]""", 4, 1, 2, 5, 3)]
    [InlineData("rows", """[{"field":"n","absolute":true}]""", 4, 5, 2, 3, 1)]
    [InlineData("rows", """[{"field":"n","absolute":true},{"field":"n"}]""", 4, 5, 3, 2, 1)]
    [InlineData("rows", """[{"field":"name"}]""", 3, 5, 1, 4, 2)]
    [InlineData("rows", """[{"field":"icu"}]""", 1, 3, 2, 4, 5)]
    [InlineData("tuned", """[{"field":"name"}]""", 1, 3, 2, 4, 5)]
    [InlineData("tuned", """[{"field":"icu"}]""", 3, 5, 1, 4, 2)]
    [InlineData("tuned", """[{"field":"word","direction":"desc"}]""", 5, 3, 1, 2, 4)]
    [InlineData("tuned", "null", 5, 2, 3, 1, 4)]
    public async Task Every_walk_gives_the_sorted_rows_once(string grid, string sort, params int[] ids)
    {
        foreach (var limit in new[] { 1, 2 })
            Assert.Equal(ids, (await server.WalkAsync(grid, new { sort = Json.Parse(sort) }, limit)).Ids);
    }

    [Theory]
    [InlineData("[]", 2, 1, 4, 3)]
    [InlineData("""[{"field":"n","direction":"desc"}]""", 3, 4, 1, 2)]
    [InlineData("""[{"field":"b"}]""", 2, 4, 1, 3)]
    public async Task A_composite_key_ends_the_sort(string sort, params int[] ids) =>
        Assert.Equal(ids, (await server.WalkAsync("pairs", new { sort = Json.Parse(sort) }, 1)).Ids);

    [Fact]
    public async Task A_cursor_holds_on_another_instance_and_with_other_fields()
    {
        var first = await server.QueryAsync("rows", """{"sort":[{"field":"word"}],"limit":2}""");
        await using var other = await TestServer.StartAsync(data.Database);

        var second = await other.QueryAsync("rows", new { sort = new[] { "word" }, fields = new[] { "n" }, after = first.Next });

        Assert.Equal([1, 3, 5], second.Ids);
        Assert.Equal(5, second.RowCount);
    }

    [Fact]
    public async Task A_cursor_keeps_its_place_while_rows_come_and_go()
    {
        var first = await server.QueryAsync("changing", new { limit = 3 });
        await data.Database.ExecuteAsync("delete from changing where id in (1, 3); insert into changing values (7)");

        var second = await server.QueryAsync("changing", new { after = first.Next });

        Assert.Equal([4, 5, 6, 7], second.Ids);
        Assert.Equal(5, second.RowCount);
        Assert.Equal([2], (await server.QueryAsync("changing", new { before = second.Previous })).Ids);
    }

    [Fact]
    public async Task A_sort_value_of_any_length_makes_a_cursor() =>
        Assert.Equal([3, 2, 1], (await server.WalkAsync("essays", """{"sort":[{"field":"body"}]}""", 1)).Ids);

    [Theory]
    [InlineData("""{"sort":[{"field":"name"}]}""")]
    [InlineData("""{"sort":[{"field":"word","direction":"desc"}]}""")]
    [InlineData("""{"sort":[{"field":"word","nulls":"last"}]}""")]
    [InlineData("""{"filter":{"field":"id","op":"gt","value":1}}""")]
    [InlineData("""{"filter":null}""")]
    [InlineData("""{"search":"a"}""")]
    public async Task A_cursor_is_refused_with_another_filter_or_sort(string change)
    {
        const string Query = """{"sort":[{"field":"word"}],"filter":{"field":"id","op":"gt","value":0},"limit":2}""";
        var cursor = (await server.QueryAsync("rows", Query)).Next;

        (await server.QueryAsync("rows", Json.Merge(Json.Merge(Query, change), new { after = cursor }))).AssertInvalid("after");
        (await server.QueryAsync("rows", Json.Merge(Json.Merge(Query, change), new { before = cursor }))).AssertInvalid("before");
    }

    [Fact]
    public async Task A_damaged_cursor_is_refused_or_is_another_place()
    {
        const string Query = """{"sort":[{"field":"at"},{"field":"n"}],"limit":2}""";
        var cursor = (await server.QueryAsync("rows", Query)).Next!;

        for (var at = 1; at < cursor.Length; at++)
        {
            foreach (var after in new[] { cursor[..at], $"{cursor[..at]}A{cursor[(at + 1)..]}", $"{cursor[..at]}_{cursor[(at + 1)..]}" })
            {
                var reply = await server.QueryAsync("rows", Json.Merge(Query, new { after }));
                if (reply.Status != 200)
                    reply.AssertInvalid("after");
            }
        }
    }

    public sealed class Data() : ServedDatabase(
        """
        create table rows (id int primary key, word text, n int, at timestamptz, ratio float8, name text, icu text collate "und-x-icu");
        insert into rows values
            (4, null, null, '-infinity', 'NaN', 'f', 'f'),
            (2, null, 2, '2024-01-01 00:00:00.123457Z', '-Infinity', 'é', 'é'),
            (5, 'c', 1, 'infinity', 0.30000000000000004, 'Z', 'Z'),
            (1, 'a', -2147483648, '2024-01-01 00:00:00.123456Z', 'NaN', 'a', 'a'),
            (3, 'b', -2, '2024-01-01 00:00:00.123457Z', null, 'B', 'B');
        create table pairs (id int, b text, a int, n int, primary key (a, b));
        insert into pairs values (1, 'y', 1, 0), (2, 'x', 1, 0), (3, 'y', 2, 0), (4, 'x', 2, 0);
        create table changing (id int primary key);
        insert into changing select generate_series(1, 6);
        create table essays (id int primary key, body text);
        insert into essays select n, repeat('"é\', 20000) || 9 - n from generate_series(1, 3) n;
        """,
        """
        {"grids": {"rows": {}, "pairs": {}, "changing": {}, "essays": {}, "tuned": {
            "table": "rows", "tieBreak": "asc", "defaultSort": [{"field": "at", "direction": "desc"}],
            "fields": {"name": {"collation": "und-x-icu"}, "icu": {"collation": "C"}}}}}
        """);
}
