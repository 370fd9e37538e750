namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class ExposedFiltersTests(FormatsFixture things)
{
    private const string Dialect = "exposed-filters";

    [Theory]
    [InlineData("name", "EQ", "'value':'ANN'", "1")]
    [InlineData("name", "NEQ", "'value':'ANN'", "235")]
    [InlineData("name", "GT", "'value':'ANN'", "23")]
    [InlineData("age", "GTE", "'value':20", "23")]
    [InlineData("age", "LT", "'value':'10'", "5")]
    [InlineData("age", "LTE", "'value':'10'", "15")]
    [InlineData("name", "CONTAINS", "'value':'_'", "3")]
    [InlineData("name", "STARTS_WITH", "'value':'AN'", "12")]
    [InlineData("name", "ENDS_WITH", "'value':'NA'", "2")]
    [InlineData("name", "IN", "'values':['ANN','ANNA']", "12")]
    [InlineData("name", "NOT_IN", "'values':['ANN']", "235")]
    [InlineData("age", "BETWEEN", "'values':['10','20']", "12")]
    [InlineData("name", "IS_NULL", "'value':null", "4")]
    [InlineData("name", "IS_NOT_NULL", "'values':[]", "1235")]
    [InlineData("age", "IN", "'values':[]", "")]
    [InlineData("age", "BETWEEN", "'values':[]", "")]
    [InlineData("age", "NOT_IN", "'values':[]", "12345")]
    [InlineData("age", "EQ", "'value':null", "12345")]
    [InlineData("name", "CONTAINS", "'value':null", "12345")]
    [InlineData("ok", "EQ", "'value':'false'", "25")]
    [InlineData("mood", "EQ", "'value':'glad'", "23")]
    [InlineData("day", "EQ", "'value':'2024-05-02'", "2")]
    [InlineData("at", "EQ", "'value':'2024-05-01'", "1")]
    [InlineData("at", "GT", "'value':'2024-05-01'", "23")]
    [InlineData("at", "EQ", "'value':'2024-05-01 12:00'", "2")]
    [InlineData("tags", "IN", "'values':['a','c']", "1")]
    [InlineData("tags", "NOT_IN", "'values':['a']", "235")]
    [InlineData("doc.n", "GT", "'value':'9'", "2")]
    [InlineData("doc.n", "IN", "'values':['9']", "1")]
    [InlineData("doc.b", "EQ", "'value':'false'", "2")]
    [InlineData("doc.s", "EQ", "'value':'hi'", "1")]
    [InlineData("doc.s", "NEQ", "'value':'hi'", "2")]
    [InlineData("teamId.title", "STARTS_WITH", "'value':'r'", "1")]
    [InlineData("teamId.title", "NEQ", "'value':'red'", "3")]
    [InlineData("teamId.title", "IS_NULL", "'value':null", "2")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""{'filters':{'{{field}}':[{'op':'{{op}}',{{value}} }]} }""", ids);

    [Theory]
    [InlineData("{'combinator':'OR','filters':{'age':[{'op':'LT','value':'0'},{'op':'GT','value':'20'}]}}", "35")]
    [InlineData(
        "{'combinator':'OR','filters':{'age':[{'op':'GT','value':0},{'op':'LT','value':20}]},'children':[{'filters':{'ok':[{'op':'IS_NULL'}]}}]}",
        "14")]
    [InlineData("{'combinator':'NOT','filters':{'age':[{'op':'EQ','value':'10'}]}}", "235")]
    [InlineData("{'combinator':'NOT','filters':{'age':[{'op':'NEQ','value':'10'}]}}", "1")]
    [InlineData("{'combinator':'NOT','filters':{'age':[{'op':'EQ','value':'10'}],'cap':[{'op':'EQ','value':'20'}]}}", "235")]
    [InlineData("{'combinator':'NOT','children':[{'combinator':'NOT','filters':{'cap':[{'op':'EQ','value':'20'}]}}]}", "12")]
    [InlineData("{'combinator':'NOT','filters':{'age':[{'op':'IN','values':[]}]}}", "12345")]
    [InlineData("{'combinator':'NOT','filters':{'teamId.title':[{'op':'EQ','value':'red'}]}}", "2345")]
    [InlineData("{'combinator':'OR','children':[{},{'combinator':'NOT'},{'filters':{'id':[{'op':'EQ','value':'1'}]}}]}", "1")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'filters':{'nme':[]}}", "filter.filters.nme", "'name'")]
    [InlineData("{'children':[{'filters':{'age':[{'op':'EQL','value':'1'}]}}]}", "filter.children[0].filters.age[0].op", "'EQ'")]
    [InlineData("{'filters':{'age':[{'op':'IN','values':[null,'x']}]}}", "filter.filters.age[0].values[1]", "number")]
    [InlineData("{'filters':{'age':[{'op':'IN','value':'1'}]}}", "filter.filters.age[0].value", "'values'")]
    [InlineData("{'filters':{'age':[{'op':'BETWEEN','values':['1']}]}}", "filter.filters.age[0].values", "two")]
    [InlineData("{'filters':{'mood':[{'op':'BETWEEN','values':['sad','glad']}]}}", "filter.filters.mood[0].op", "enum")]
    [InlineData("{'filters':{'uid':[{'op':'CONTAINS','value':'0'}]}}", "filter.filters.uid[0].op", "uuid")]
    [InlineData("{'filters':{'tags':[{'op':'EQ','value':'a'}]}}", "filter.filters.tags[0].op", "NOT_IN")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task A_huge_path_is_refused() =>
        (await things.SendAsync(Dialect, $"{{'filters':{{'doc.{new string('k', 500)}':[]}}}}")).AssertInvalid(null, "500 characters");
}
