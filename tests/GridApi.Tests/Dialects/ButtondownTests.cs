namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class ButtondownTests(FormatsFixture things)
{
    private const string Dialect = "buttondown";

    [Theory]
    [InlineData("name", "equals", "Ann", "1")]
    [InlineData("name", "not_equals", "Ann", "2345")]
    [InlineData("name", "contains", "AN", "12")]
    [InlineData("name", "contains", "%", "3")]
    [InlineData("name", "not_contains", "an", "345")]
    [InlineData("age", "greater_than", "10", "23")]
    [InlineData("age", "less_than", "18", "15")]
    [InlineData("ok", "equals", "true", "13")]
    [InlineData("at", "equals", "2024-05-01", "12")]
    [InlineData("name", "is_empty", "", "45")]
    [InlineData("tags", "is_not_empty", "", "123")]
    [InlineData("tags", "contains", "b", "12")]
    [InlineData("tags", "not_contains", "a", "2345")]
    [InlineData("age", "equals", "", "12345")]
    [InlineData("doc.n", "greater_than", "9", "2")]
    [InlineData("doc.b", "equals", "true", "1")]
    [InlineData("team.title", "equals", "Red", "1")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""{'predicate':'and','filters':[{'field':'{{field}}','operator':'{{op}}','value':'{{value}}'}],'groups':[]}""", ids);

    [Theory]
    [InlineData(
        "{'predicate':'or','filters':[{'field':'uid','operator':'is_not_empty'}],'groups':[{'filters':[{'field':'ok','operator':'is_empty'}]}]}",
        "14")]
    [InlineData("{'predicate':'or','filters':[{'field':'id','operator':'equals','value':'1'}],'groups':[{'filters':[],'groups':[]}]}", "1")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'predicate':'xor'}", "filter.predicate", "Unknown predicate")]
    [InlineData("{'groups':[{'filters':[{'field':'nme','operator':'equals','value':''}]}]}", "filter.groups[0].filters[0].field", "'name'")]
    [InlineData("{'filters':[{'field':'age','operator':'equal','value':'1'}]}", "filter.filters[0].operator", "'equals'")]
    [InlineData("{'filters':[{'field':'age','operator':'contains','value':'1'}]}", "filter.filters[0].operator", "greater_than")]
    [InlineData("{'filters':[{'field':'age','operator':'equals','value':'x'}]}", "filter.filters[0].value", "number")]
    [InlineData("{'filters':[{'field':'tags','operator':'contains','value':[]}]}", "filter.filters[0].value", "single value")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);
}
