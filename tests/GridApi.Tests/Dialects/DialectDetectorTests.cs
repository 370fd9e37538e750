using GridApi.Tests.Harness;

namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class DialectDetectorTests(FormatsFixture things)
{
    [Theory]
    [InlineData("{}", "12345")]
    [InlineData("' '", "12345")]
    [InlineData("{'field':'age','operator':'equalTo','value':10}", "1")]
    [InlineData("{'field':'age','operator':'>','value':10}", "23")]
    [InlineData("{'filters':[{'field':'age','operator':'equals','value':'10'}]}", "1")]
    [InlineData("{'items':[{'field':'age','operator':'>','value':10}]}", "23")]
    [InlineData("{'age':{'filterType':'number','type':'equals','filter':10}}", "1")]
    [InlineData("{'area':{'type':'Point','coordinates':[5,5]}}", "2")]
    public async Task A_filter_with_one_meaning_needs_no_dialect(string filter, string ids) =>
        Assert.Equal(ids, await things.IdsAsync(null, filter));

    [Theory]
    [InlineData("{'field':'name','operator':'contains','value':'an'}", "flutter-artist")]
    [InlineData("{'field':'age','operator':'<','value':10}", "react-querybuilder")]
    [InlineData("{'filters':[{'field':'name','operator':'equals','value':'ann'}]}", "buttondown")]
    public async Task Dialects_that_differ_are_named(string filter, string other) =>
        (await things.SendAsync(null, filter)).AssertInvalid("filter", "'dialect'", "kendo", other);

    [Theory]
    [InlineData("{'field':'age','opp':'eq','value':1}", "filter.opp", "'op'")]
    [InlineData("{'feild':'age','op':'eq','value':1}", "filter.feild", "'field'")]
    [InlineData("{'adn':[]}", "filter.adn", "'and'")]
    [InlineData("{'and':[{'field':'age','operator':'eq','value':1}]}", "filter.and[0].operator", "op")]
    [InlineData("{'not':{'field':'age','op':'eqq','value':1}}", "filter.not.op", "'eq'")]
    [InlineData("{'field':'age','operator':'startsWithIgnoreCase','value':1}", "filter.operator", "read as flutter-artist")]
    [InlineData("'{ nope'", "filter", "JSON")]
    [InlineData("7", "filter", "a filter")]
    public async Task A_slip_gets_the_error_that_helps(string filter, string path, string words) =>
        (await things.SendAsync(null, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task An_unknown_dialect_is_refused() => (await things.SendAsync("kendoo", "{}")).AssertInvalid("dialect", "'kendo'");

    [Theory]
    [InlineData(""" ["age", ">", 10] """)]
    [InlineData("""{"field": "age", "op": "gt", "value": 10}""")]
    [InlineData("age > 10")]
    public async Task A_string_is_JSON_in_any_dialect_or_else_the_text_form(string filter)
    {
        var url = TestServer.PathOf("things", "rows?filter=" + Uri.EscapeDataString(filter));

        Assert.Equal([2, 3], (await things.Server.QueryAsync("things", new { filter })).Ids);
        Assert.Equal([2, 3], (await things.Server.GetAsync(url)).Ids);
    }

    [Fact]
    public async Task JSON_in_a_string_is_held_to_the_depth_limit() =>
        (await things.Server.QueryAsync("things", new { filter = new string('[', 100_000) })).AssertLimit("depth");
}
