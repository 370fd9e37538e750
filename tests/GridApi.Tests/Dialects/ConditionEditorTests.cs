namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class ConditionEditorTests(FormatsFixture things)
{
    private const string Dialect = "condition-editor";

    [Theory]
    [InlineData("name", "EQ", "'ann'", "")]
    [InlineData("NAME", "NE", "'Ann'", "2345")]
    [InlineData("age", "LT", "10", "5")]
    [InlineData("age", "LE", "10", "15")]
    [InlineData("age", "GT", "20", "3")]
    [InlineData("age", "GE", "20", "23")]
    [InlineData("name", "SW", "'A'", "1")]
    [InlineData("name", "EW", "'%_'", "3")]
    [InlineData("name", "CP", "'a%a'", "2")]
    [InlineData("name", "CP", "'%TODAY%'", "")]
    [InlineData("age", "BT", "10,'valueTo':20", "12")]
    [InlineData("age", "BT", "10,'valueTo':null", "12345")]
    [InlineData("age", "EQ", "null", "12345")]
    [InlineData("day", "LT", "'%YEARSBACK%{0}'", "1235")]
    [InlineData("day", "BT", "'2024-05-02','valueTo':'%TODAY%'", "23")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""[{'field':'{{field}}','operation':'{{op}}','value':{{value}},'and':null,'or':null}]""", ids);

    [Theory]
    [InlineData(
        "[{'or':[{'field':'id','operation':'EQ','value':1},{'and':[{'field':'id','operation':'GT','value':3}]}]},{'and':[]},{}]",
        "145")]
    [InlineData("[{'field':'id','operation':'GT','value':1,'or':[{'field':'id','operation':'LT','value':3}]}]", "2")]
    [InlineData("'id BT 2 - 3'", "23")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("[{'or':[{'field':'age','operation':'XX','value':1}]}]", "filter[0].or[0].operation", "Unknown operator")]
    [InlineData("[{'field':'age','operation':'BT','value':1,'valueTo':'x'}]", "filter[0].valueTo", "number")]
    [InlineData("[{'field':'age','value':1}]", "filter[0].operation", "missing")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);
}
