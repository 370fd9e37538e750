using GridApi.Tests.Harness;

namespace GridApi.Tests.Errors;

public sealed class LimitTests(Orders data) : IClassFixture<Orders>
{
    private const string Leaf = """{"field":"id","op":"eq","value":1}""";
    private const string Square = """{"area":{"type":"Polygon","coordinates":[[[0,0],[1.5,0],[1.5,1.5],[0,1.5],[0,0]]]}}""";
    private const string Point = """{"area":{"type":"Point","coordinates":[1,1]}}""";
    private const string Shape = """{"type":"Point","coordinates":[1,1]}""";

    private static readonly Dictionary<string, Func<int, string>> QueryOfSize = new()
    {
        ["depth"] = n => Filter(Nest("{\"and\":[", n, "]}")),
        ["depth of not"] = n => Filter(Nest("{\"not\":", n, "}")),
        ["nodes"] = n => Filter(Group("and", Leaf, n - 1)),
        ["orBranches"] = n => Filter(Group("or", Leaf, n)),
        ["orBranches in all"] = n => Filter(All(Group("or", Leaf, 100), Group("or", Leaf, n - 100))),
        ["listValues"] = n => Filter(In(n)),
        ["listValues in all"] = n => Filter(All(In(10), Json.Text(new { ids = Enumerable.Range(1, n - 10) }))),
        ["listValues as text"] = n => Json.Text(new { filter = $"id IN ({Numbers(n)})" }),
        ["listValues as quoted text"] = n => Json.Text(new { filter = $"name IN ('n1'{Times(", 'a,''(b'", n - 2)}, “c,d”)" }),
        ["listValues in all as text"] = n => Json.Text(new { filter = $"id IN (1) AND id BT (0, 9) AND id IN ({Numbers(n - 1)})" }),
        ["listValues with commas"] = n => Rules(Rule("id", "in", Numbers(n) + ", ,,")),
        ["listValues with escaped commas"] = n => Rules(Rule("name", "in", "n1" + Times(@",a\,b", n - 1))),
        ["listValues in all with commas"] = n => Rules(
            Rule("id", "in", "1"), Rule("id", "between", "0,9"), Rule("id", "in", Numbers(n - 1))),
        ["areas as leaves"] = n => Filter(Group("and", $$"""{"value":{{Shape}},"op":"intersects","field":"spot"}""", n)),
        ["areas as text"] = n => Json.Text(new { filter = $"({Square})" + Times($" AND {Square}", n - 1) }),
        ["vertices as text"] = n => Json.Text(new { filter = $"({Square})" + Times($" AND spot INTERSECTS {Shape}", n - 5) }),
        ["areas"] = n => Filter(Group("and", Square, n)),
        ["vertices"] = n => Filter(Json.Text(new
        {
            area = new { type = "LineString", coordinates = Enumerable.Range(0, n).Select(step => new[] { 1, 1 + (step / 1e5m) }) },
        })),
        ["vertices in all"] = n => Filter(All(Square, Group("and", Point, n - 5))),
        ["windowRows"] = n => Json.Text(new { limit = n }),
        ["windowRows of a range"] = n => Json.Text(new { start = 0, end = n }),
        ["windowRows of a page"] = n => Json.Text(new { page = 1, pageSize = n }),
        ["sortKeys"] = n => Json.Text(new { sort = Enumerable.Range(1, n).Select(column => new { field = $"c{column}" }) }),
    };

    [Theory]
    [InlineData("orders", "depth", 16)]
    [InlineData("orders", "depth of not", 16)]
    [InlineData("orders", "nodes", 500)]
    [InlineData("orders", "orBranches", 200)]
    [InlineData("orders", "orBranches in all", 200)]
    [InlineData("orders", "listValues", 50_000)]
    [InlineData("orders", "listValues in all", 50_000)]
    [InlineData("orders", "listValues as text", 50_000)]
    [InlineData("orders", "listValues as quoted text", 50_000)]
    [InlineData("orders", "listValues in all as text", 50_000)]
    [InlineData("orders", "listValues with commas", 50_000)]
    [InlineData("orders", "listValues with escaped commas", 50_000)]
    [InlineData("orders", "listValues in all with commas", 50_000)]
    [InlineData("orders", "areas", 50)]
    [InlineData("orders", "areas as leaves", 50)]
    [InlineData("orders", "areas as text", 50)]
    [InlineData("tight", "vertices as text", 10)]
    [InlineData("orders", "vertices", 250_000)]
    [InlineData("orders", "windowRows", 10_000)]
    [InlineData("orders", "windowRows of a range", 10_000)]
    [InlineData("orders", "windowRows of a page", 10_000)]
    [InlineData("wide", "sortKeys", 10)]
    [InlineData("tight", "windowRows", 2)]
    [InlineData("tight", "vertices in all", 10)]
    [InlineData("roomy", "depth", 100)]
    [InlineData("roomy", "orBranches", 2000)]
    [InlineData("roomy", "listValues", 70_000)]
    public async Task A_limit_is_served_at_its_edge_and_refused_past_it(string grid, string size, int edge)
    {
        Assert.Equal(1, (await data.Server.QueryAsync(grid, QueryOfSize[size](edge))).Ids[0]);
        (await data.Server.QueryAsync(grid, QueryOfSize[size](edge + 1))).AssertLimit(size.Split(' ')[0]);
    }

    [Theory]
    [InlineData("{\"and\":[", "]}")]
    [InlineData("{\"not\":", "}")]
    public async Task Fifty_thousand_nested_groups_are_refused(string open, string close) =>
        (await data.Server.FilterAsync("orders", Nest(open, 50_000, close))).AssertLimit("depth");

    // Reading on would find a fault of another kind.
    [Fact]
    public async Task Lists_in_text_are_counted_before_their_values_are_read()
    {
        var text = $"id IN (1, 2) AND id IN (?, {Numbers(49_998)})";
        var rules = Rules(Rule("id", "in", "1,2"), Rule("id", "in", Numbers(49_999)), Rule("unknown", "=", "1"));

        (await data.Server.QueryAsync("orders", new { filter = text })).AssertLimit("listValues");
        (await data.Server.QueryAsync("orders", rules)).AssertLimit("listValues");
    }

    [Fact]
    public async Task The_default_window_shrinks_to_the_limit()
    {
        var reply = await data.Server.QueryAsync("tight");

        Assert.Equal([1, 2], reply.Ids);
        Assert.True(reply.HasMore);
    }

    [Fact]
    public async Task The_words_of_a_search_are_bounded() =>
        (await data.Server.QueryAsync("orders", new { search = string.Join(' ', Enumerable.Range(0, 70_000)) }))
            .AssertProblem(400, "limit_exceeded");

    [Theory]
    [InlineData("orders", 8 * 1024 * 1024)]
    [InlineData("tight", 1000)]
    public async Task A_body_is_served_at_its_limit_and_refused_past_it(string grid, int bytes)
    {
        Assert.Equal(3, (await data.Server.QueryAsync(grid, "{}".PadRight(bytes))).RowCount);

        // The server may answer and close before it has read the body, so the client asks first.
        data.Server.Http.DefaultRequestHeaders.ExpectContinue = true;
        (await data.Server.QueryAsync(grid, "{}".PadRight(bytes + 1))).AssertProblem(413, "limit_exceeded", null, "bodyBytes");
        data.Server.Http.DefaultRequestHeaders.ExpectContinue = null;
    }

    [Fact]
    public async Task A_body_of_unknown_length_is_bounded_too()
    {
        using var chunked = System.Net.Http.Json.JsonContent.Create(new { search = new string('a', 1000) });

        (await data.Server.QueryAsync("tight", chunked)).AssertProblem(413, "limit_exceeded", null, "bodyBytes");
    }

    private static string Filter(string filter) => $$"""{"filter":{{filter}}}""";

    private static string In(int count) => Json.Text(new { field = "id", op = "in", value = Enumerable.Range(1, count) });

    private static string Numbers(int count) => string.Join(',', Enumerable.Range(1, count));

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static object Rule(string field, string @operator, string value) => new { field, @operator, value };

    private static string Rules(params object[] rules) => Filter(Json.Text(new { combinator = "and", rules }));

    private static string All(params string[] parts) => $$"""{"and":[{{string.Join(',', parts)}}]}""";

    private static string Group(string word, string part, int count) =>
        $$"""{"{{word}}":[{{string.Join(',', Enumerable.Repeat(part, count))}}]}""";

    private static string Nest(string open, int depth, string close) =>
        Times(open, depth) + Leaf + Times(close, depth);
}
