using GridApi.Tests.Harness;

namespace GridApi.Tests.Windows;

public sealed class RowsRouteTests(RowsRouteTests.Data data) : IClassFixture<RowsRouteTests.Data>
{
    private readonly TestServer server = data.Server;

    [Theory]
    [InlineData("", 1, 2, 3, 4)]
    [InlineData("sort=-total,name", 3, 2, 4, 1)]
    [InlineData("start=1&end=3", 2, 3)]
    [InlineData("PAGE=2&pagesize=3&count=none", 4)]
    [InlineData("search=e&searchFields=name&limit=2&timeZone=Europe/Paris", 1, 3)]
    [InlineData("""filter={"field":"total","op":"ge","value":7}&sort=name""", 4, 3, 2)]
    public async Task A_url_is_a_query(string query, params int[] ids) => Assert.Equal(ids, (await GetAsync($"sales/rows?{query}")).Ids);

    [Fact]
    public async Task A_cursor_and_a_tile_fit_in_a_url()
    {
        var first = await GetAsync("sales/rows?sort=-total&limit=3");
        var second = await GetAsync($"sales/rows?sort=-total&fields=name,total&after={first.Next}");

        Json.AssertEqual("""[{"id":1,"name":"one","total":5}]""", second["rows"]);
    }

    [Theory]
    [InlineData("limt=1", "limt", "limit")]
    [InlineData("limit=x", "limit", "'x'")]
    [InlineData("limit=1&limit=2", "limit", "once")]
    [InlineData("sort=name,-totl", "sort[1]", "total")]
    [InlineData("fields=name,totl", "fields[1]", "total")]
    [InlineData("filter={", "filter", "JSON")]
    [InlineData("search=%00", "search", "")]
    [InlineData("""filter={"field":"total","op":"eqq","value":1}""", "filter.op", "eq")]
    public async Task A_wrong_url_is_refused(string query, string path, string word) =>
        (await GetAsync($"sales/rows?{query}")).AssertInvalid(path, word);

    [Theory]
    [InlineData("sales/rows/2", """{"id":2,"name":"two","total":9}""")]
    [InlineData("huge/rows/9007199254740993", """{"id":"9007199254740993"}""")]
    [InlineData("pairs/rows/%5B1%2C%22x%2Fy%22%5D", """{"a":1,"b":"x/y"}""")]
    public async Task A_row_is_fetched_by_its_key(string path, string row) => Json.AssertEqual(row, (await GetAsync(path)).Body);

    [Theory]
    [InlineData("a/b")]
    [InlineData("a%2Fb")]
    [InlineData("é ?#+")]
    [InlineData("[1]")]
    [InlineData("null")]
    public async Task A_text_key_may_hold_anything(string key) =>
        Assert.Equal(key, (await GetAsync($"codes/rows/{Uri.EscapeDataString(key)}"))["code"].GetString());

    [Theory]
    [InlineData("sales/rows/9")]
    [InlineData("sales/rows/99999999999")]
    [InlineData("pairs/rows/%5B2%2C%22x%22%5D")]
    [InlineData("sails/rows")]
    [InlineData("sails")]
    [InlineData("sales/nothing")]
    public async Task What_is_not_there_is_a_404(string path) => (await GetAsync(path)).AssertProblem(404, "not_found");

    [Theory]
    [InlineData("sales/rows/abc")]
    [InlineData("pairs/rows/1")]
    [InlineData("pairs/rows/%5B1%5D")]
    [InlineData("pairs/rows/%5B1%2Cnull%5D")]
    [InlineData("pairs/rows/%5B1%2C")]
    public async Task A_malformed_key_is_refused(string path) => (await GetAsync(path)).AssertInvalid();

    private Task<Reply> GetAsync(string path) => server.GetAsync($"/api/v1/grids/{path}");

    public sealed class Data() : ServedDatabase("""
        create table sales (id int primary key, name text, total int);
        insert into sales values (1, 'one', 5), (2, 'two', 9), (3, 'three', 9), (4, 'four', 7);
        create table huge (id bigint primary key);
        insert into huge values (9007199254740992), (9007199254740993);
        create table pairs (a int, b text, primary key (a, b));
        insert into pairs values (1, 'x'), (1, 'x/y');
        create table codes (code text primary key);
        insert into codes values ('a/b'), ('a%2Fb'), ('é ?#+'), ('[1]'), ('null');
        """);
}
