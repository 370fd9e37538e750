using GridApi.Tests.Harness;

namespace GridApi.Tests.Exporting;

public sealed class ExportRequestTests(ExportDatabase data) : IClassFixture<ExportDatabase>
{
    [Fact]
    public async Task Tied_rows_come_once_each_in_the_order_of_a_window()
    {
        var window = await data.Server.QueryAsync("items", new { sort = "-kind", limit = 1000 });

        Assert.Equal(1000, window.Ids.Count);
        Assert.Equal(window.Ids, await IdsAsync("items", "sort=-kind"));
    }

    [Theory]
    [InlineData("filter=id<4&sort=-id", 3, 2, 1)]
    [InlineData("""filter=["id","<",3]&dialect=devextreme""", 1, 2)]
    [InlineData("search=item 1000", 1000)]
    [InlineData("search=hush")]
    [InlineData("""keys=[3,"2",2,2.5,99999999999999999999]""", 2, 3)]
    [InlineData("keys=[3,4]&filter=id<4", 3)]
    [InlineData("keys=[]")]
    [InlineData("keys=")]
    [InlineData("exceptKeys=[2]&filter=id<4", 1, 3)]
    [InlineData("exceptKeys=[]&filter=id<3", 1, 2)]
    public async Task A_link_narrows_the_rows(string parameters, params int[] ids) =>
        Assert.Equal(ids, await IdsAsync("items", parameters));

    [Theory]
    [InlineData("""{"keys": [[1, "X"], "[2,\"y\"]", [1.5, "x"], [99999999999, "x"]]}""", "1,x,", "2,y,")]
    [InlineData("""{"exceptKeys": [[1, "x"], [2, "y"]]}""", "1,y,", "2,x,")]
    public async Task A_composite_key_matches_as_a_whole(string request, params string[] rows) =>
        Assert.Equal(rows, (await Download.OfAsync(data.Server, "pairs", request)).Text.Split("\r\n")[1..^1]);

    [Theory]
    [InlineData("items", """{"format": "pdf"}""", "format")]
    [InlineData("items", """{"limit": 5}""", "limit")]
    [InlineData("items", """{"groupBy": ["kind"], "groupKeys": [1]}""", "groupKeys")]
    [InlineData("items", """{"fromat": "csv"}""", "fromat")]
    [InlineData("items", """{"keys": 1}""", "keys")]
    [InlineData("items", """{"keys": [1, null]}""", "keys[1]")]
    [InlineData("items", """{"keys": ["one"]}""", "keys[0]")]
    [InlineData("items", """{"keys": [1], "exceptKeys": [2]}""", "exceptKeys")]
    [InlineData("pairs", """{"keys": [[1]]}""", "keys[0]")]
    [InlineData("keyless", """{"keys": []}""", "keys")]
    [InlineData("typed", """{"format": "geojson"}""", "format")]
    public async Task A_bad_request_names_its_place(string grid, string request, string path) =>
        (await PostAsync(grid, request)).AssertInvalid(path);

    [Theory]
    [InlineData("""{"fields": ["NAME"]}""")]
    [InlineData("""{"sort": "NAME"}""")]
    [InlineData("""{"filter": {"field": "NAME", "op": "isNull"}}""")]
    public async Task A_hidden_field_is_refused_as_an_unknown_one_is(string request)
    {
        var hidden = await PostAsync("items", request.Replace("NAME", "secret", StringComparison.Ordinal));
        var unknown = await PostAsync("items", request.Replace("NAME", "zzzzzz", StringComparison.Ordinal));

        hidden.AssertInvalid();
        Assert.Equal(unknown.Text.Replace("zzzzzz", "secret", StringComparison.Ordinal), hidden.Text);
        Assert.Equal("\ufeffid,kind,name,place", (await Download.OfAsync(data.Server, "items", "{}")).Text.Split("\r\n")[0]);
    }

    [Fact]
    public async Task The_limits_are_exact()
    {
        Assert.Equal(10, (await IdsAsync("few", "filter=id<=10")).Count);
        (await PostAsync("few", """{"filter": "id <= 11"}""")).AssertLimit("exportRows");

        Assert.Equal([2], await IdsAsync("few", "filter=id in (1,2)&keys=[2,3]"));
        (await PostAsync("few", """{"filter": "id in (1, 2)", "keys": [2, 3, 4]}""")).AssertLimit("listValues");
        (await PostAsync("few_pairs", """{"exceptKeys": [[1, "x"], [1, "y"], [2, "x"]]}""")).AssertLimit("listValues");
    }

    private Task<Reply> PostAsync(string grid, string request) => data.Server.PostAsync(TestServer.PathOf(grid, "export"), request);

    private async Task<List<int>> IdsAsync(string grid, string parameters)
    {
        var file = new Download(await data.Server.Http.GetByteArrayAsync(TestServer.PathOf(grid, $"export?format=ndjson&{parameters}")));
        return [.. file.Lines.Select(line => line.GetProperty("id").GetInt32())];
    }
}
