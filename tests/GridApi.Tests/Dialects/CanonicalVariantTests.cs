namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class CanonicalVariantTests(FormatsFixture things)
{
    private const string Dialect = "canonical";

    [Theory]
    [InlineData("{'type':'or','args':[{'type':'city_name_filter','city_names':['anna']},{'city_names':['Ann']}]}", "12")]
    [InlineData("{'type':'not','args':null,'arg':{'type':'city_name_filter','city_names':['anna'],'area':null}}", "1345")]
    [InlineData("{'type':'area_filter','area':{'type':'Polygon','coordinates':[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}}", "1")]
    [InlineData("{'type':'and','args':[]}", "12345")]
    [InlineData("{'filters':[{'city_names':['Ann','anna']},{'field':'age','op':'gt','value':10}]}", "2")]
    [InlineData("{'filters':[]}", "12345")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'type':'and','arg':{}}", "filter.arg", "'args'")]
    [InlineData("{'type':'area_filter','city_names':[]}", "filter.city_names", "'area'")]
    [InlineData("{'type':'not'}", "filter.arg", "missing")]
    [InlineData("{'type':'nand','args':[]}", "filter.type", "'and'")]
    [InlineData("{'type':'and','args':[{'field':'age','op':'eq','value':'x'}]}", "filter.args[0].value", "number")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);
}
