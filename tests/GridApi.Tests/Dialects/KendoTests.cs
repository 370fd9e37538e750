namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class KendoTests(FormatsFixture things)
{
    private const string Dialect = "kendo";

    [Theory]
    [InlineData("name", "eq", "'ANN'", "1")]
    [InlineData("name", "eq", "'ANN','ignoreCase':false", "")]
    [InlineData("mood", "==", "'SAD'", "15")]
    [InlineData("name", "neq", "'ANN'", "2345")]
    [InlineData("name", "equalto", "null", "4")]
    [InlineData("name", "!=", "null", "1235")]
    [InlineData("age", "lt", "10", "45")]
    [InlineData("age", "<", "0", "5")]
    [InlineData("age", "lte", "0", "45")]
    [InlineData("age", "gt", "0", "123")]
    [InlineData("age", ">", "-1", "1234")]
    [InlineData("age", "gte", "0", "1234")]
    [InlineData("age", "ge", "20", "23")]
    [InlineData("day", "le", "'2024-05-01T00:00:00.000Z'", "145")]
    [InlineData("at", "lt", "'1965-01-01T00:00:00Z'", "5")]
    [InlineData("at", "gte", "'/Date(0)/'", "1234")]
    [InlineData("at", "eq", "'/Date(1714564800000)/'", "2")]
    [InlineData("name", "contains", "'NN'", "12")]
    [InlineData("name", "contains", "'%'", "3")]
    [InlineData("name", "doesnotcontain", "'NN'", "345")]
    [InlineData("name", "startswith", "'a','ignoreCase':false", "2")]
    [InlineData("name", "doesnotstartwith", "'a'", "345")]
    [InlineData("name", "endswith", "'N'", "1")]
    [InlineData("name", "doesnotendwith", "'N'", "2345")]
    [InlineData("name", "isnull", "''", "4")]
    [InlineData("name", "isnotnull", "null", "1235")]
    [InlineData("name", "isempty", "null", "5")]
    [InlineData("name", "isnotempty", "null", "1234")]
    [InlineData("age", "isempty", "null", "")]
    [InlineData("age", "isnotempty", "null", "12345")]
    [InlineData("name", "isnullorempty", "null", "45")]
    [InlineData("name", "isnotnullorempty", "null", "123")]
    [InlineData("age", "gt", "null", "12345")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""{'logic':'and','filters':[{'field':'{{field}}','operator':'{{op}}','value':{{value}} }]}""", ids);

    [Theory]
    [InlineData("{'logic':'or','filters':[]}", "12345")]
    [InlineData("{'logic':'and','filters':[{'logic':'or','filters':[]}]}", "")]
    [InlineData("{'logic':'or','filters':[{'field':'id','operator':'eq','value':1},{'logic':'and','filters':[]}]}", "12345")]
    [InlineData("[{'field':'id','operator':'gt','value':1},{'field':'id','operator':'lt','value':3}]", "2")]
    [InlineData("{'field':'id','operator':'gte','value':4}", "45")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'logic':'not','filters':[]}", "filter.logic", "Unknown logic")]
    [InlineData("[{'field':'age','operator':'gtee','value':1}]", "filter[0].operator", "'gte'")]
    [InlineData("[{'field':'at','operator':'gt','value':'/Date(999999999999999999)/'}]", "filter[0].value", "9999")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task Accents_count_even_on_a_field_that_ignores_them() =>
        Assert.Empty(await things.IdsAsync(Dialect, "[{'field':'name','operator':'contains','value':'be'}]", "loose"));
}
