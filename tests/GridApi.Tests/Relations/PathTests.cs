using GridApi.Tests.Harness;

namespace GridApi.Tests.Relations;

public class PathTests(ShopDatabase shop) : IClassFixture<ShopDatabase>
{
    private readonly TestServer server = shop.Server;

    [Theory]
    [InlineData("people", "country.name", "eq", "\"Ireland\"", 1, 4)]
    [InlineData("people", "nationRow.NAME", "ne", "\"Ireland\"", 2, 3)]
    [InlineData("people", "country.name", "isNull", "null", 3)]
    [InlineData("people", "country.code", "eq", "\"own\"", 1)]
    [InlineData("people", "manager.manager_id.name", "eq", "\"Ann\"", 3, 4)]
    [InlineData("people", "country", "eq", """{"field":"manager.manager.country"}""", 4)]
    [InlineData("people", "country.facts.size.km2", "gt", "100", 2)]
    [InlineData("people", "area", "lt", "100", 1, 4)]
    [InlineData("people", "boss_nation", "startsWith", "\"fr\"", 3, 4)]
    [InlineData("people", "country.shout", "eq", "\"FRANCE\"", 2)]
    [InlineData("people", "note.body", "eq", "\"first\"", 1, 4)]
    [InlineData("people", "loose.body", "eq", "\"a later one\"", 1, 4)]
    [InlineData("orders", "shelves.label", "eq", "\"high\"", 2, 3)]
    [InlineData("orders", "seller.boss_nation", "eq", "\"Ireland\"", 1, 2)]
    [InlineData("orders", "owed", "gt", "0", 2)]
    [InlineData("orders", "tag", "in", """["#1","#4"]""", 1, 4)]
    public async Task Filters_and_counts(string grid, string field, string op, string value, params int[] expected)
    {
        var filter = new { field, op, value = Json.Parse(value) };
        Assert.Equal(expected, (await server.FilterAsync(grid, filter)).Ids);
        Assert.Equal(expected.Length, (await server.QueryAsync(grid, new { filter, limit = 0, sort = "id" })).RowCount);
    }

    [Theory]
    [InlineData("people", "country.name", 3, 2, 1, 4)]
    [InlineData("people", "-manager.name,area", 3, 4, 2, 1)]
    [InlineData("people", "note.body", 3, 1, 4, 2)]
    [InlineData("orders", "-owed,buyer.name", 2, 1, 3, 4)]
    public async Task Sorts(string grid, string sort, params int[] expected) =>
        Assert.Equal(expected, (await server.WalkAsync(grid, new { sort }, 1)).Ids);

    [Fact]
    public async Task Selects_a_path_under_its_name() => Json.AssertEqual(
        """{"id":2,"nation_row.name":"France","manager.country.facts.size":{"km2":70},"area":551}""",
        (await server.QueryAsync("people", new { fields = new[] { "nationRow.name", "manager.country.facts.size", "area" } })).Rows[1]);

    [Fact]
    public async Task Searches_and_named_leaves_take_paths()
    {
        Assert.Equal([3], (await server.QueryAsync("orders", new { search = "bob", searchFields = new[] { "buyer.name" } })).Ids);
        Assert.Equal([1, 2], (await server.FilterAsync("orders", """{"buyers":["Ann"]}""")).Ids);
        Assert.Equal([3, 1, 2], (await server.QueryAsync("tight")).Ids);
    }

    [Theory]
    [InlineData("people", "orders_by_buyer_id", "any", "null", 1, 2)]
    [InlineData("people", "orders_by_seller_id", "none", "{}", 4)]
    [InlineData("people", "orders_by_buyer_id", "any", """{"field":"total","op":"gt","value":5}""", 1, 2)]
    [InlineData("people", "orders_by_seller_id", "none", """{"field":"owed","op":"ne","value":0}""", 1, 4)]
    [InlineData("people", "orders_by_seller_id", "any", """{"buyers":["Bob"]}""", 1)]
    [InlineData("people", "orders_by_buyer_id", "any", """{"area":{"type":"Point","coordinates":[1,1]}}""", 1)]
    [InlineData("people", "people", "any", """{"field":"people","op":"any","value":{"search":"cy"}}""", 1)]
    [InlineData("people", "country.people", "any", """{"field":"name","op":"eq","value":"Di"}""", 1, 4)]
    [InlineData("people", "country.people", "none", """{"field":"name","op":"eq","value":"Di"}""", 2, 3)]
    [InlineData("people", "notes", "any", "null", 1, 2, 4)]
    [InlineData("orders", "shelves.orders", "any", """{"field":"seller.name","op":"eq","value":"Ann"}""", 2, 3)]
    public async Task Any_and_none_give_each_row_once(string grid, string field, string op, string value, params int[] expected)
    {
        var filter = new { field, op, value = Json.Parse(value) };
        Assert.Equal(expected, (await server.WalkAsync(grid, new { filter }, 1)).Ids);
        Assert.Equal(Enumerable.Range(1, 4).Except(expected), (await server.FilterAsync(grid, new { not = filter })).Ids);
    }

    [Theory]
    [InlineData("notes.body", "eq", "'any'")]
    [InlineData("notes", "isNull", "'any'")]
    [InlineData("notes.people", "any", "many rows")]
    [InlineData("manager", "eq", "'manager.id'")]
    [InlineData("manager", "any", "one row")]
    [InlineData("note_s", "none", "Did you mean 'notes'")]
    [InlineData("contry.name", "eq", "Did you mean 'country.name'")]
    [InlineData("country.motto", "eq", "not filterable")]
    [InlineData("country.facts..a", "eq", "empty step")]
    public async Task A_wrong_path_is_refused_with_its_cure(string field, string op, string words) =>
        (await server.FilterAsync("people", field, op)).AssertInvalid("filter.field", words);

    [Theory]
    [InlineData("country.", "secret", "secrex")]
    [InlineData("", "mentor.name", "mentox.name")]
    [InlineData("", "vault_id.name", "vault_id.namx")]
    [InlineData("manager.", "badge", "badgx")]
    public async Task What_is_not_served_is_refused_as_what_does_not_exist(string relations, string hidden, string missing) => Assert.Equal(
        (await server.FilterAsync("people", relations + missing, "isNull")).Text.Replace(missing, hidden),
        (await server.FilterAsync("people", relations + hidden, "isNull")).Text);

    [Fact]
    public async Task Errors_point_into_the_request()
    {
        (await server.FilterAsync("people", "notes", "any", """{"and":[{"field":"name","op":"isNull"}]}""")).AssertInvalid("filter.value.and[0].field");
        (await server.QueryAsync("people", """{"sort":[{"field":"country.motto"}]}""")).AssertInvalid("sort[0].field", "not sortable");
        (await server.FilterAsync("people", string.Concat(Enumerable.Repeat("manager.", 100_000)), "isNull")).AssertInvalid("filter.field", "steps");
    }

    [Fact]
    public async Task Limits_count_distinct_joins_and_inner_filters()
    {
        const string Any = """{"field":"alike","op":"any"}""";
        Assert.Equal(3, (await server.QueryAsync("tight", new { fields = new[] { "twin.id", "twin.twin.id", "twin.twin.body" } })).RowCount);
        (await server.FilterAsync("tight", "twin.twin.twin.id", "isNull")).AssertLimit("relations");
        (await server.FilterAsync("tight", $$"""{"or":[{{Any}},{{Any}},{{Any}}]}""")).AssertLimit("relations");
        (await server.FilterAsync("tight", "alike", "any", """{"not":{"field":"id","op":"isNull"}}""")).AssertLimit("depth");
        (await server.FilterAsync("tight", "alike", "any", """{"search":"a b c d"}""")).AssertLimit("nodes");
    }

    [Fact]
    public async Task A_cursor_belongs_to_its_paths()
    {
        var after = (await server.QueryAsync("orders", new { sort = "buyer.name", limit = 1 })).Next;
        (await server.QueryAsync("orders", new { sort = "seller.name", after })).AssertInvalid("after");
    }

    [Fact]
    public async Task The_description_has_relations_and_the_source_of_each_field()
    {
        var people = await server.GetAsync(TestServer.PathOf("people"));
        Json.AssertEqual(
            """
            [{"name":"nation_row","grid":"countries","many":false,"on":{"country":"code"}},
             {"name":"note","grid":"notes","many":false,"on":null},
             {"name":"loose","grid":"loose_notes","many":false,"on":null},
             {"name":"notes","grid":"notes","many":true,"on":null},
             {"name":"manager_id","grid":"people","many":false,"on":{"manager_id":"id"}},
             {"name":"people","grid":"people","many":true,"on":{"id":"manager_id"}},
             {"name":"orders_by_buyer_id","grid":"orders","many":true,"on":{"id":"buyer_id"}},
             {"name":"orders_by_seller_id","grid":"orders","many":true,"on":{"id":"seller_id"}}]
            """,
            people["relations"]);
        Assert.Equal("nation_row.facts.size.km2", people["fields"].EnumerateArray().Last().GetProperty("path").GetString());

        var computed = (await server.GetAsync(TestServer.PathOf("orders")))["fields"].EnumerateArray()
            .Where(field => field.GetProperty("computed").GetBoolean());
        Assert.Equal(["owed decimal", "tag text"], computed.Select(field => $"{field.GetProperty("name")} {field.GetProperty("type")}"));
    }
}
