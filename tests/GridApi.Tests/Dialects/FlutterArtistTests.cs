using GridApi.Tests.Harness;

namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class FlutterArtistTests(FormatsFixture things)
{
    private const string Dialect = "flutter-artist";

    [Theory]
    [InlineData("name", "equalTo", "'ann'", "")]
    [InlineData("name", "equalTo", "''", "5")]
    [InlineData("name", "notEqualTo", "'Ann'", "2345")]
    [InlineData("age", "greaterThan", "20", "3")]
    [InlineData("age", "greaterThanOrEqualTo", "20", "23")]
    [InlineData("age", "lessThan", "10", "5")]
    [InlineData("age", "lessThanOrEqualTo", "10", "15")]
    [InlineData("name", "contains", "'An'", "1")]
    [InlineData("name", "contains", "'_'", "3")]
    [InlineData("name", "startsWith", "'a'", "2")]
    [InlineData("name", "endsWith", "'N'", "")]
    [InlineData("name", "containsIgnoreCase", "'An'", "12")]
    [InlineData("name", "startsWithIgnoreCase", "'a'", "12")]
    [InlineData("name", "endsWithIgnoreCase", "'N'", "1")]
    [InlineData("age", "in", "[10,30]", "13")]
    [InlineData("name", "isEmpty", "true", "45")]
    [InlineData("name", "isEmptyOrNull", "true", "45")]
    [InlineData("name", "isEmpty", "null", "12345")]
    [InlineData("name", "equalTo", "null", "12345")]
    [InlineData("name", "contains", "''", "12345")]
    [InlineData("age", "in", "[]", "12345")]
    [InlineData("searchText", "containsIgnoreCase", "'NA an'", "2")]
    [InlineData("searchText", "containsIgnoreCase", "null", "12345")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""{'connector':'AND','conditions':[{'field':'{{field}}','operator':'{{op}}','value':{{value}} }]}""", ids);

    [Theory]
    [InlineData(
        "{'connector':'OR','conditions':[{'field':'age','operator':'equalTo','value':null},{'field':'name','operator':'isEmpty'}]}",
        "45")]
    [InlineData("{'connector':'OR','conditions':[{'connector':'AND','conditions':[]},{'field':'name','operator':'isEmpty'}]}", "12345")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'conditions':[{'field':'nme','operator':'equalTo','value':null}]}", "filter.conditions[0].field", "'name'")]
    [InlineData("{'conditions':[{'field':'age','operator':'equalsTo','value':null}]}", "filter.conditions[0].operator", "'equalTo'")]
    [InlineData("{'conditions':[{'criterionName':'age','operator':'equalTo'}]}", "filter.conditions[0].criterionName", "Unknown member")]
    [InlineData("{'conditions':[{'field':'searchText','operator':'lessThan','value':'a'}]}", "filter.conditions[0].operator", "words")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task Its_route_answers_with_a_page_and_the_totals()
    {
        var filter = Uri.EscapeDataString("""{"connector":"AND","conditions":[{"field":"age","operator":"greaterThan","value":0}]}""");
        var reply = await GetAsync($"currentPage=2&pageSize=2&sort=-age&fields=age&fieldBasedJSON={filter}");

        Json.AssertEqual(
            """{"pagination":{"currentPage":2,"pageSize":2,"totalItems":3,"totalPages":2},"items":[{"id":1,"age":10}]}""", reply.Body);
    }

    [Theory]
    [InlineData("", 1, 100, 5, 1)]
    [InlineData("searchText=ANN&fieldBasedJSON=", 1, 100, 2, 1)]
    [InlineData("searchText=[x]", 1, 100, 0, 0)]
    [InlineData("currentPage=9&pageSize=2", 9, 2, 5, 3)]
    public async Task Its_route_counts_pages(string url, int currentPage, int pageSize, int totalItems, int totalPages) =>
        Json.AssertEqual(Json.Text(new { currentPage, pageSize, totalItems, totalPages }), (await GetAsync(url))["pagination"]);

    [Theory]
    [InlineData("currentPage=0", "currentPage")]
    [InlineData("pageSize=0", "pageSize")]
    [InlineData("page=1", "page")]
    [InlineData("fieldBasedJSON={", "fieldBasedJSON")]
    [InlineData("""fieldBasedJSON={"conditions":[{"field":"x"}]}""", "fieldBasedJSON.conditions[0].field")]
    public async Task Its_route_refuses_a_wrong_parameter(string url, string path) => (await GetAsync(url)).AssertInvalid(path);

    [Fact]
    public async Task Its_route_keeps_the_window_limit() => (await GetAsync("pageSize=10001")).AssertLimit("windowRows");

    private Task<Reply> GetAsync(string url) => things.Server.GetAsync(TestServer.PathOf("things", "flutter-artist?" + url));
}
