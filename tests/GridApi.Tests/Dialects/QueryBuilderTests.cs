namespace GridApi.Tests.Dialects;

[Collection(nameof(FormatsFixture))]
public sealed class QueryBuilderTests(FormatsFixture things)
{
    private const string Dialect = "react-querybuilder";

    [Theory]
    [InlineData("name", "=", "'ann'", "")]
    [InlineData("name", "=", "''", "5")]
    [InlineData("name", "!=", "'Ann'", "235")]
    [InlineData("age", "<", "'10'", "5")]
    [InlineData("age", ">", "'20'", "3")]
    [InlineData("age", "<=", "'10'", "15")]
    [InlineData("age", ">=", "20", "23")]
    [InlineData("name", "contains", "'An'", "1")]
    [InlineData("name", "contains", "'%'", "3")]
    [InlineData("name", "contains", "''", "1235")]
    [InlineData("name", "BEGINSWITH", "'a'", "2")]
    [InlineData("name", "endsWith", "'n'", "1")]
    [InlineData("name", "doesNotContain", "'An'", "235")]
    [InlineData("name", "doesNotBeginWith", "'a'", "135")]
    [InlineData("name", "doesNotEndWith", "'n'", "235")]
    [InlineData("name", "null", "'left over'", "4")]
    [InlineData("name", "notNull", "''", "1235")]
    [InlineData("name", "in", "'Ann , Bé\\\\, 5%_'", "13")]
    [InlineData("age", "notIn", "[10,20]", "35")]
    [InlineData("age", "between", "'20,10'", "12")]
    [InlineData("age", "notBetween", "['10','20']", "35")]
    [InlineData("at", "<=", "'2024-05-01'", "15")]
    [InlineData("doc.n", "between", "'10,99'", "2")]
    [InlineData("age", "in", "''", "12345")]
    [InlineData("age", "notIn", "[]", "12345")]
    [InlineData("age", "between", "'10,'", "12345")]
    [InlineData("age", "=", "''", "12345")]
    [InlineData("~", "=", "'x'", "12345")]
    [InlineData("age", "~", "'x'", "12345")]
    [InlineData("age", "=", "10,'muted':true", "12345")]
    [InlineData("age", "=", "10,'disabled':true", "1")]
    [InlineData("age", "=", "'cap','valueSource':'field'", "2")]
    [InlineData("age", "!=", "'cap','valueSource':'field'", "15")]
    [InlineData("age", "in", "'cap,id','valueSource':'field'", "2")]
    [InlineData("age", "notIn", "'cap,id','valueSource':'field'", "15")]
    [InlineData("id", "notBetween", "'age,cap','valueSource':'field'", "1235")]
    public Task An_operator_keeps_its_meaning(string field, string op, string value, string ids) =>
        things.AssertRowsAsync(Dialect, $$"""{'combinator':'and','rules':[{'id':'r','field':'{{field}}','operator':'{{op}}','value':{{value}} }]}""", ids);

    [Theory]
    [InlineData("{'not':true,'rules':[{'field':'cap','operator':'=','value':20}]}", "5")]
    [InlineData("{'not':true,'rules':[{'field':'cap','operator':'!=','value':20}]}", "12")]
    [InlineData("{'not':true,'rules':[{'field':'age','operator':'=','value':'cap','valueSource':'field'}]}", "15")]
    [InlineData(
        "{'not':true,'combinator':'or','rules':[{'field':'cap','operator':'=','value':0},{'field':'id','operator':'=','value':1}]}",
        "2")]
    [InlineData(
        "{'rules':[{'field':'id','operator':'=','value':1},'or',{'field':'id','operator':'>','value':3},'and',{'field':'id','operator':'>','value':4}]}",
        "15")]
    [InlineData(
        "{'rules':[{'field':'id','operator':'=','value':1},'and',{'muted':true,'rules':[]},'or',{'field':'id','operator':'=','value':2}]}",
        "12")]
    [InlineData("{'combinator':'or','rules':[{'field':'id','operator':'=','value':1},{'not':true,'rules':[]}]}", "12345")]
    [InlineData("{'combinator':'xor','rules':[{'field':'age','operator':'>','value':15},{'field':'cap','operator':'=','value':20}]}", "1")]
    [InlineData(
        "{'combinator':'xor','not':true,'rules':[{'field':'age','operator':'>','value':15},{'field':'cap','operator':'=','value':20}]}",
        "25")]
    [InlineData(
        "{'combinator':'xor','rules':[{'field':'id','operator':'>','value':1},{'field':'id','operator':'>','value':2},{'field':'id','operator':'>','value':3}]}",
        "245")]
    public Task A_whole_filter_keeps_its_meaning(string filter, string ids) => things.AssertRowsAsync(Dialect, filter, ids);

    [Theory]
    [InlineData("{'rules':[{'field':'age','operator':'in','value':'1,x'}]}", "filter.rules[0].value", "number")]
    [InlineData("{'rules':[{'field':'age','operator':'between','value':'1,2,3'}]}", "filter.rules[0].value", "two bounds")]
    [InlineData("{'rules':[{'field':'age','operator':'=','value':'cpa','valueSource':'field'}]}", "filter.rules[0].value", "'cap'")]
    [InlineData(
        "{'rules':[{'field':'age','operator':'=','value':'p','valueSource':'parameter'}]}",
        "filter.rules[0].valueSource",
        "'parameter'")]
    [InlineData("{'rules':[{'field':'tags','operator':'=','value':{},'match':{'mode':'all'}}]}", "filter.rules[0].match", "'match'")]
    [InlineData(
        "{'rules':[{'field':'id','operator':'=','value':1},{'field':'id','operator':'=','value':2}]}",
        "filter.rules[1]",
        "combinator")]
    [InlineData("{'rules':['or']}", "filter.rules[0]", "between two rules")]
    public async Task A_fault_is_refused_where_it_was_sent(string filter, string path, string words) =>
        (await things.SendAsync(Dialect, filter)).AssertInvalid(path, words);

    [Fact]
    public async Task Nested_xor_stops_at_the_node_limit_before_it_grows()
    {
        const string Rule = "{'field':'id','operator':'=','value':1}";
        var filter = Enumerable.Range(0, 25).Aggregate(Rule, (inner, _) => $"{{'combinator':'xor','rules':[{Rule},{inner}]}}");

        (await things.SendAsync(Dialect, filter)).AssertProblem(400, "limit_exceeded", null, "nodes", "xor");
    }
}
