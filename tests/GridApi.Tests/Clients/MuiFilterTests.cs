using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

[Collection(nameof(ServedThings))]
public sealed class MuiFilterTests(ServedThings things)
{
    [Theory]
    [InlineData("name", "equals", "\"\\ufeffCAFE\\u00a0\"", 1, 2)]
    [InlineData("name", "isAnyOf", """[" CAFE ",null]""", 1, 2, 4)]
    [InlineData("name", "isAnyOf", """[{"value":"cafe","label":"C"}]""", 2)]
    [InlineData("name", "isAnyOf", "\"cafe\"", 1, 2, 3, 4)]
    [InlineData("name", "is", "\"cafe\"", 2)]
    [InlineData("name", "", "\"FÉ\"", 1)]
    [InlineData("nick", "is", "\"ann\"", 2)]
    [InlineData("nick", "not", "\"ann\"", 1, 3, 4)]
    [InlineData("nick", "equals", "\"ÁNN\"", 1, 2)]
    [InlineData("nick", "isEmpty", "\"left over\"", 3, 4)]
    [InlineData("code", "isAnyOf", """["a",null]""", 1, 4)]
    [InlineData("code", "is", """{"value":"A","label":"Big apple"}""", 2)]
    [InlineData("code", "", "\"a\"", 1)]
    [InlineData("mood", "is", "\"High\"", 2)]
    [InlineData("mood", "not", "\"High\"", 1, 3, 4)]
    [InlineData("mood", "isAnyOf", """["low"]""", 1, 3)]
    [InlineData("mood", "equals", "\"high\"", 2)]
    [InlineData("mood", "doesNotEqual", "\"hi\"", 1, 2, 3, 4)]
    [InlineData("mood", "contains", "\"IG\"", 2)]
    [InlineData("uid", "startsWith", "\"BB\"", 2)]
    [InlineData("uid", "equals", "\"AAAAAAAA-0000-0000-0000-000000000001\"", 1)]
    [InlineData("uid", "equals", "\"aaaa\"")]
    [InlineData("uid", "isAnyOf", """["b","bbbbbbbb-0000-0000-0000-000000000002"]""", 2)]
    [InlineData("tags", "contains", """["green","blue"]""", 2)]
    [InlineData("tags", "doesNotContain", """["red"]""", 2, 3, 4)]
    [InlineData("tags", "contains", "\"red\"", 1, 2, 3, 4)]
    [InlineData("tags", "isEmpty", "null", 3, 4)]
    [InlineData("sizes", "contains", """[{"value":3,"label":"L"}]""", 2)]
    [InlineData("amount", "", "0", 3)]
    [InlineData("amount", "isAnyOf", "[null,20]", 2)]
    [InlineData("amount", "isAnyOf", "[null]")]
    [InlineData("amount", ">", "null", 1, 2, 3, 4)]
    [InlineData("amount", "=", "\" \"", 1, 2, 3, 4)]
    [InlineData("amount", "equals", "\"20\"", 2)]
    [InlineData("amount", "is", "0", 3)]
    [InlineData("amount", "between", "[0,20]", 2, 3)]
    [InlineData("amount", "between", "[0,null]", 1, 2, 3, 4)]
    [InlineData("big", "=", "\"9007199254740993\"", 1)]
    [InlineData("flag", "is", "\"FALSE\"", 2, 3, 4)]
    [InlineData("flag", "is", "\"any\"", 1, 2, 3, 4)]
    [InlineData("day", "is", "\"2024-03-09T22:00:00-05:00\"", 1)]
    [InlineData("day", "after", "false", 1, 2, 3, 4)]
    [InlineData("day", "between", """["2023-01-10T00:00:00.000Z","2024-03-10"]""", 1, 3)]
    [InlineData("at", "is", "\"2024-03-10T09:30:59.000Z\"", 1, 2)]
    [InlineData("at", "after", "\"2024-03-10T09:30:50.000Z\"", 2, 3)]
    [InlineData("at", "onOrBefore", "\"2024-03-10T09:30:00.000Z\"", 1)]
    [InlineData("at", "is", "\"2024-03-10\"", 1, 2, 3)]
    [InlineData("wall", "is", "\"2024-03-10T13:30:00.000Z\"", 1, 2)]
    [InlineData("wall", "not", "\"2024-03-10T09:30\"", 3)]
    [InlineData("doc.n", "<", "\"9\"", 1)]
    [InlineData("doc.n", "!=", "5", 2, 3, 4)]
    [InlineData("doc.n", "isAnyOf", "[88,6]", 2)]
    [InlineData("doc.s", "equals", "\"óak\"", 1)]
    [InlineData("doc.s", "contains", "\"L\"", 2)]
    [InlineData("doc.l", "contains", """["p","q"]""", 1)]
    [InlineData("doc.b", "is", "false", 2, 3, 4)]
    [InlineData("doc.d", "is", "\"2024-03-10T00:00:00.000Z\"", 1)]
    [InlineData("doc.d", "after", "\"2024-03-10T00:00:00.000Z\"", 2)]
    public async Task An_item_means_what_it_does_in_the_browser(string field, string op, string value, params int[] ids)
    {
        var filter = new { items = new[] { new { field, @operator = op, value = Json.Parse(value) } } };
        Assert.Equal(ids, (await things.Server.QueryAsync("things", new { filter, timeZone = "America/New_York" })).Ids);
    }

    [Theory]
    [InlineData("""{"items":[{"columnField":"at","operatorValue":"after","value":"2024-03-10T09:30"}]}""", 3)]
    [InlineData("""{"items":[{"columnField":"at","operatorValue":"onOrBefore","value":"2024-03-10T09:30"}]}""", 1, 2)]
    [InlineData("""{"items":[{"id":1},{"field":"id","value":2}],"logicOperator":"or"}""", 2)]
    [InlineData("""{"items":[],"linkOperator":"and","quickFilterValues":["apple"]}""")]
    [InlineData("""{"items":[],"linkOperator":"and","quickFilterValues":["BIG"]}""", 2)]
    [InlineData("""{"items":[],"quickFilterValues":["","l app"],"quickFilterExcludeHiddenColumns":true}""", 1)]
    [InlineData("""{"items":[],"quickFilterValues":["hus"]}""", 1)]
    [InlineData("""{"items":[],"quickFilterValues":["x"]}""")]
    public async Task A_model_means_what_it_does_in_its_version(string model, params int[] ids) =>
        Assert.Equal(ids, (await things.Server.FilterAsync("things", model)).Ids);

    [Theory]
    [InlineData("amount", "2e1", 2)]
    [InlineData("amount", "2")]
    [InlineData("amount", "word")]
    [InlineData("code", "APPLE", 1, 2)]
    [InlineData("mood", "ig", 2)]
    [InlineData("uid", "bbb", 2)]
    [InlineData("tags", "blue", 1)]
    [InlineData("flag", "true")]
    [InlineData("day", "2024", 1, 2)]
    [InlineData("day", "1/10/2024", 2)]
    [InlineData("at", "3/10/2024", 1, 2)]
    public async Task The_quick_filter_searches_a_field_by_its_type(string field, string term, params int[] ids)
    {
        var request = new { filterModel = new { quickFilterValues = new[] { term } }, searchFields = new[] { field } };
        Assert.Equal(ids, (await things.PostAsync("mui", request)).Ids);
    }

    [Theory]
    [InlineData("big")]
    [InlineData("secret")]
    public async Task The_quick_filter_cannot_name_a_field_that_the_settings_exclude(string field) =>
        (await things.PostAsync("mui", new { filterModel = new { quickFilterValues = new[] { "1" } }, searchFields = new[] { field } }))
            .AssertInvalid("searchFields[0]");

    [Fact]
    public async Task A_fields_setting_ignores_accents() =>
        Assert.Equal([1, 2], (await things.Server.FilterAsync("plain", """{"items":[{"field":"name","value":"fe"}]}""")).Ids);

    [Theory]
    [InlineData("""{"field":"nmae","operator":"contains"}""", "field")]
    [InlineData("""{"field":"secret","operator":"isEmpty"}""", "field")]
    [InlineData("""{"feild":"name","value":"a"}""", "field")]
    [InlineData("""{"columnField":"name","operatorValue":"has"}""", "operatorValue")]
    [InlineData("""{"field":"amount","operator":"contains","value":"2"}""", "operator")]
    [InlineData("""{"field":"amount","operator":">","value":"abc"}""", "value")]
    [InlineData("""{"field":"amount","operator":"isAnyOf","value":[null,1,"abc"]}""", "value[2]")]
    [InlineData("""{"field":"at","operator":"is","value":"2024-02-30T10:00"}""", "value")]
    public async Task A_fault_is_reported_where_it_was_sent(string item, string member) =>
        (await things.PostAsync("mui", $$$"""{"filterModel":{"items":[{},{{{item}}}]}}""")).AssertInvalid($"filterModel.items[1].{member}");

    [Fact]
    public async Task The_limits_count_items_and_terms_as_they_were_sent()
    {
        var item = new { field = "at", @operator = "not", value = "2024-03-11T00:00" };
        Task<Reply> SendAsync(object filterModel) => things.PostAsync("mui", new { filterModel }, "small");

        Assert.Equal([1, 2], (await SendAsync(new { items = new[] { item, item } })).Ids);
        Assert.Equal([1, 2], (await SendAsync(new { quickFilterValues = new[] { "c", "n" } })).Ids);
        (await SendAsync(new { items = new[] { item, item, item } })).AssertLimit("nodes");
        (await SendAsync(new { quickFilterValues = new[] { "a", "b", "c", "d" } })).AssertLimit("nodes");
    }
}
