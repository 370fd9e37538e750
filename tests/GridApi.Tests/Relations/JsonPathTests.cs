using GridApi.Tests.Harness;

namespace GridApi.Tests.Relations;

public class JsonPathTests(JsonPathTests.Documents documents) : IClassFixture<JsonPathTests.Documents>
{
    private readonly TestServer server = documents.Server;

    [Theory]
    [InlineData("n", "lt", "9", 2)]
    [InlineData("n", "eq", "5.0", 2)]
    [InlineData("n", "eq", "\"5\"", 7)]
    [InlineData("n", "ne", "5", 1, 3, 4, 5, 6, 7, 8, 9)]
    [InlineData("n", "between", "[5,88]", 1, 2)]
    [InlineData("n", "ge", "\"A\"", 3)]
    [InlineData("n", "gt", "false", 6)]
    [InlineData("n", "in", """[88,"X",true,null]""", 1, 3, 4, 5, 6, 9)]
    [InlineData("n", "startsWith", "\"x\"", 3)]
    [InlineData("n", "endsWith", "5", 2, 7)]
    [InlineData("n", "isNull", "null", 4, 5, 9)]
    [InlineData("n", "isNotEmpty", "null", 1, 2, 3, 6, 7, 8)]
    [InlineData("n", "hasAny", """[5,"b"]""", 8)]
    [InlineData("n", "hasAll", """[1,"b"]""", 8)]
    [InlineData("n", "hasAll", """["1","b"]""")]
    [InlineData("n", "hasNone", "[1]", 1, 2, 3, 4, 5, 6, 7, 9)]
    [InlineData("n", "gt", """{"field":"id"}""", 1, 2)]
    [InlineData("n.1", "eq", "\"b\"", 8)]
    [InlineData("n.-1.k", "eq", "2", 8)]
    [InlineData("it's, \"{odd}\"\\", "eq", "1", 4)]
    public async Task The_value_gives_the_type(string path, string op, string value, params int[] expected)
    {
        Assert.Equal(expected, (await server.FilterAsync("things", $"doc.{path}", op, value)).Ids);
        Assert.Equal(expected, (await server.FilterAsync("things", $"raw.{path}", op, value)).Ids);
    }

    [Theory]
    [InlineData("eq", "\"x\"", 3)]
    [InlineData("in", """["x","y",5]""", 2, 3)]
    [InlineData("hasAny", """["B"]""", 8)]
    public async Task Ignores_case_when_asked(string op, string value, params int[] expected) => Assert.Equal(
        expected, (await server.FilterAsync("things", new { field = "doc.n", op, value = Json.Parse(value), ignoreCase = true })).Ids);

    [Fact]
    public async Task A_column_compares_with_a_path() =>
        Assert.Equal([1, 2], (await server.FilterAsync("things", "id", "lt", """{"field":"doc.n"}""")).Ids);

    [Fact]
    public async Task Sorts_as_jsonb_does_with_its_null_as_null()
    {
        Assert.Equal([4, 5, 9, 7, 3, 2, 1, 6, 8], (await server.WalkAsync("things", new { sort = "doc.n" }, 2)).Ids);
        var after = (await server.QueryAsync("things", new { sort = "doc.n", limit = 1 })).Next;
        (await server.QueryAsync("things", new { sort = "doc.m", after })).AssertInvalid("after");
    }

    [Fact]
    public async Task Each_part_of_a_query_may_have_its_own_path()
    {
        var query = new { filter = new { field = "doc.n", op = "gt", value = 1 }, sort = "doc.a", fields = new[] { "doc.b", "doc.n" } };
        Assert.Equal(2, (await server.QueryAsync("things", Json.Merge(query, new { limit = 1 }))).RowCount);
        Json.AssertEqual("""{"id":2,"doc.b":null,"doc.n":5}""", (await server.WalkAsync("things", query, 1)).Rows[1]);
    }

    [Fact]
    public async Task Refuses_what_has_no_order_and_endless_paths()
    {
        (await server.FilterAsync("things", "doc.n", "lt", "[1]")).AssertInvalid("filter.value");
        (await server.QueryAsync("things", new { fields = Enumerable.Range(0, 501).Select(index => $"doc.{index}") })).AssertLimit("nodes");
    }

    public sealed class Documents() : ServedDatabase("""
        create table things (id int primary key, doc jsonb, raw json);
        insert into things values
            (1, '{"n": 88}'), (2, '{"n": 5}'), (3, '{"n": "X"}'), (4, '{"it''s, \"{odd}\"\\": 1}'), (5, '{"n": null}'),
            (6, '{"n": true}'), (7, '{"n": "5"}'), (8, '{"n": [1, "b", {"k": 2}]}'), (9, null);
        update things set raw = doc;
        """);
}
