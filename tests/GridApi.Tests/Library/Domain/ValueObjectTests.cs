using GridApi.Tests.Harness;

namespace GridApi.Tests.Library.Domain;

[Collection(nameof(ServedDomain))]
public sealed class ValueObjectTests(ServedDomain domain)
{
    private TestServer Server => domain.Server;

    [Fact]
    public async Task A_row_has_each_value_as_the_applications_json_writes_it()
    {
        var row = await Server.GetAsync(TestServer.PathOf("products", "rows/1"));

        Json.AssertEqual("10", row["price"]);
        Json.AssertEqual("""{"value": "Zebra"}""", row["title"]);
        Json.AssertEqual("""{"name": "Gold", "value": 2}""", row["tier"]);
        Assert.Equal(("***", "a.b1"), (row["pin"].GetString(), row["path"].GetString()));
    }

    [Theory]
    [InlineData("price", "gt", "3")]
    [InlineData("title", "eq", """{"value": "Zebra"}""")]
    [InlineData("title", "in", """["Zebra"]""")]
    [InlineData("title", "gt", "\"N\"")]
    [InlineData("title", "contains", "\"EBR\"")]
    [InlineData("tier", "eq", """{"name": "Gold", "value": 2}""")]
    [InlineData("tier", "eq", "\"Gold\"")]
    [InlineData("tier", "eq", "2")]
    [InlineData("tier", "gt", "\"Silver\"")]
    [InlineData("tier", "startsWith", "\"go\"")]
    [InlineData("code", "endsWith", "\"ple\"")]
    [InlineData("cents", "ge", "200")]
    [InlineData("path", "eq", "\"a.b1\"")]
    public async Task A_filter_takes_what_the_row_shows(string name, string op, string value) =>
        Assert.Equal([1], (await Server.FilterAsync("products", name, op, value)).Ids);

    [Theory]
    [InlineData("price")]
    [InlineData("title")]
    [InlineData("tier")]
    [InlineData("cents")]
    public async Task A_sort_and_its_cursor_follow_the_value(string name)
    {
        var first = await Server.QueryAsync("products", new { sort = name, limit = 1 });

        Assert.Equal([2], first.Ids);
        Assert.Equal([1], (await Server.QueryAsync("products", new { sort = name, after = first.Next })).Ids);
    }

    [Theory]
    [InlineData("apple", 1)]
    [InlineData("zeb", 1)]
    [InlineData("gold", 1)]
    [InlineData("1234", 0)]
    public async Task A_search_finds_what_rows_show(string word, int count) =>
        Assert.Equal(count, (await Server.FilterAsync("products", new { search = word })).Ids.Count);

    [Fact]
    public async Task A_group_opens_by_its_key_and_sums_a_value_object()
    {
        var groups = await Server.QueryAsync(
            "products", """{"groupBy": ["tier"], "aggregates": [{"field": "price", "fn": "sum", "as": "total"}]}""");
        var gold = groups.Rows[1];
        var opened = new { groupBy = new[] { "tier" }, groupKeys = new[] { gold.GetProperty("tier") } };

        Assert.Equal(10, gold.GetProperty("total").GetDecimal());
        Assert.Equal([1], (await Server.QueryAsync("products", opened)).Ids);
    }

    [Theory]
    [InlineData("""{"filter": {"field": "pin", "op": "startsWith", "value": "1"}}""")]
    [InlineData("""{"filter": {"field": "doubled", "op": "gt", "value": 1}}""")]
    [InlineData("""{"sort": "pin"}""")]
    public async Task A_masked_or_scaled_value_reveals_nothing_of_what_is_stored(string query) =>
        (await Server.QueryAsync("products", query)).AssertInvalid();

    [Fact]
    public async Task An_address_matches_the_text_that_is_shown()
    {
        Assert.Equal([2], (await Server.FilterAsync("products", "ip", "like", "\"192.0.2.1\"")).Ids);
        Assert.Empty((await Server.FilterAsync("products", "ip", "endsWith", "\"/32\"")).Ids);
    }

    [Fact]
    public async Task An_enums_number_without_a_name_can_be_filtered_as_it_is_shown() =>
        Assert.Equal(200, (await Server.FilterAsync("carts", "stage", "in", """["9"]""")).Status);
}
