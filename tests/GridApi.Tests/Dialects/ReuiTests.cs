namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class ReuiTests(FormatsFixture things)
{
    private const string Dialect = "reui";

    [Theory]
    [InlineData("name", "contains", "'NN','x'", "12")]
    [InlineData("name", "contains", "'%'", "3")]
    [InlineData("name", "not_contains", "'NN'", "345")]
    [InlineData("name", "starts_with", "'b'", "3")]
    [InlineData("name", "ends_with", "'N'", "1")]
    [InlineData("name", "is", "'ann'", "")]
    [InlineData("name", "is_not", "'Ann'", "2345")]
    [InlineData("name", "empty", "", "45")]
    [InlineData("age", "not_empty", "", "1235")]
    [InlineData("age", "equals", "'10'", "1")]
    [InlineData("age", "not_equals", "10", "2345")]
    [InlineData("age", "greater_than", "20", "3")]
    [InlineData("age", "less_than", "10", "5")]
    [InlineData("age", "between", "'10','20'", "12")]
    [InlineData("span", "between", "1,8", "1")]
    [InlineData("span", "overlaps", "9,20", "23")]
    [InlineData("span", "contains", "5", "12")]
    [InlineData("ok", "is", "false", "25")]
    [InlineData("mood", "is_not", "'sad'", "234")]
    [InlineData("mood", "is_any_of", "'sad',null,''", "15")]
    [InlineData("mood", "is_not_any_of", "'sad'", "234")]
    [InlineData("mood", "includes_all", "'sad'", "15")]
    [InlineData("mood", "includes_all", "'sad','glad'", "")]
    [InlineData("mood", "excludes_all", "'sad','glad'", "12345")]
    [InlineData("tags", "is_any_of", "'a','C'", "13")]
    [InlineData("tags", "is_not_any_of", "'a','C'", "245")]
    [InlineData("tags", "includes_all", "'a','b'", "1")]
    [InlineData("tags", "excludes_all", "'a','b'", "2345")]
    [InlineData("at", "is", "'2024-05-01'", "12")]
    [InlineData("at", "is", "'2024-05-01T00:00:00.000Z'", "12")]
    [InlineData("at", "is", "'2024-05-02T12:00'", "3")]
    [InlineData("at", "is_not", "'2024-05-01T09:00Z'", "35")]
    [InlineData("day", "is_not", "'2024-05-01'", "235")]
    [InlineData("at", "after", "'2024-05-01'", "23")]
    [InlineData("at", "before", "'2024-05-01'", "5")]
    [InlineData("at", "between", "'2024-05-01','2024-05-02'", "12")]
    [InlineData("at", "not_between", "'2024-05-01','2024-05-02'", "35")]
    [InlineData("clock", "between", "'08:00','12:00'", "12")]
    [InlineData("doc.n", "greater_than", "'9'", "2")]
    [InlineData("name", "is", "''", "12345")]
    [InlineData("age", "between", "'10',''", "12345")]
    [InlineData("tags", "is_any_of", "", "12345")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""[{'id':'1-a','field':'{{field}}','operator':'{{op}}','values':[{{value}}]}]""", ids);

    [Theory]
    [InlineData(
        "{'filters':[{'field':'age','operator':'greater_than','values':[10]},{'field':'ok','operator':'is','values':[true]}]}",
        "3")]
    [InlineData("[]", "12345")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("[{'field':'age','operator':'equal','values':[]}]", "filter[0].operator", "'equals'")]
    [InlineData("{'filters':[{'field':'age','operator':'between','values':['',1,'x']}]}", "filter.filters[0].values[2]", "number")]
    [InlineData("[{'field':'at','operator':'is','values':['soon']}]", "filter[0].values[0]", "date")]
    [InlineData("[{'field':'age','operator':'equals','value':1}]", "filter[0].value", "'values'")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task A_picked_midnight_is_its_day_in_the_zone() => Assert.Equal(
        "3", await things.IdsAsync(Dialect, "[{'field':'at','operator':'is','values':['2024-05-01T22:00:00Z']}]", zone: "Europe/Paris"));
}
