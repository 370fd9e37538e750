namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class DevExtremeTests(FormatsFixture things)
{
    private const string Dialect = "devextreme";

    [Theory]
    [InlineData("name", "=", "'ANN'", "1")]
    [InlineData("name", "<>", "'ANN'", "2345")]
    [InlineData("name", ">", "'ANN'", "23")]
    [InlineData("age", ">=", "20", "23")]
    [InlineData("age", "<", "10", "5")]
    [InlineData("age", "<=", "10", "15")]
    [InlineData("name", "CONTAINS", "'NN'", "12")]
    [InlineData("name", "contains", "'be'", "")]
    [InlineData("name", "contains", "'_'", "3")]
    [InlineData("name", "contains", "''", "12345")]
    [InlineData("name", "notcontains", "'NN'", "345")]
    [InlineData("name", "startswith", "'BÉ'", "3")]
    [InlineData("name", "endswith", "'N'", "1")]
    [InlineData("age", "between", "[10,20]", "12")]
    [InlineData("age", "between", "[10,null]", "12345")]
    [InlineData("name", "=", "null", "4")]
    [InlineData("name", "<>", "null", "1235")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""['{{field}}','{{op}}',{{value}}]""", ids);

    [Theory]
    [InlineData("['age',10]", "1")]
    [InlineData("['ok']", "13")]
    [InlineData("['!',['age','>',10]]", "145")]
    [InlineData("[['id','>',1],['id','<',5],'&&',['id','<>',3],'&',['id','<>',2]]", "4")]
    [InlineData("[['age','>=',18],'AND',['!',[['id',1],'or',['name','contains','an'],'||',[]]]]", "3")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("[['id',1],'and',['id',2],'or',['id',3]]", "filter[3]", "mixes")]
    [InlineData("[['id',1],'or',['id',2],['id',3]]", "filter[3]", "mixes")]
    [InlineData("[['id',1],'nor',['id',2]]", "filter[1]", "Unknown operator")]
    [InlineData("[['id',1],'or']", "filter[1]", "follows")]
    [InlineData("['!',['age','~',1]]", "filter[1][1]", "Unknown operator")]
    [InlineData("['age','=','x']", "filter[2]", "number")]
    [InlineData("['age','=',1,2]", "filter[3]", "[field, operator, value]")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);
}
