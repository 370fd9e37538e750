using System.Text.RegularExpressions;
using CsCheck;
using GridApi.Tests.Properties;

namespace GridApi.Tests.Clients;

[Collection(nameof(ServedThings))]
public sealed partial class MangledRequestTests(ServedThings things)
{
    private static readonly string[] Replacements =
    [
        "null", "true", "false", "-1", "-2", "0", "0.5", "1e400", "9223372036854775807", "\"\"", "\" \"", "\"NaN\"", "[]", "[null]", "[[]]",
        "[{}]", "{}", """{"value":[]}""", """{"field":"at"}""", "\"tags\"", "\"at\"", "\"day\"", "\"doc\"", "\"doc.n\"", "\"uid\"", "\"mood\"",
        "\"flag\"", "\"is\"", "\"set\"", "\"between\"", "\"today\"", "\"9999-12-31T23:59:59-14:00\"", "\"0000-01-01T00:00+99\"",
    ];

    [Theory]
    [InlineData("mui", """
        {"start":0,"end":3,"sortModel":[{"field":"id","sort":"asc"}],"searchFields":["code","day","amount"],"filterModel":{"items":[
        {"field":"name","operator":"isAnyOf","value":["a",null]},{"field":"at","operator":"not","value":"2024-03-10T09:30"},
        {"field":"tags","operator":"contains","value":["a"]},{"field":"amount","operator":"between","value":[1,2]},
        {"field":"flag","operator":"is","value":true}],"logicOperator":"or","quickFilterValues":["2024"]}}
        """)]
    [InlineData("ag-grid", """
        {"startRow":0,"endRow":3,"sortModel":[{"colId":"id","sort":"asc","type":"absolute"}],"filterModel":{
        "name":{"filterType":"multi","filterModels":[{"operator":"OR","conditions":[{"type":"equals","filter":"a"}]},null]},
        "at":{"filterType":"set","values":["2024-03-10T09:30:00",null]},
        "day":{"filterType":"date","type":"inRange","dateFrom":"2024-01-01","dateTo":"2025-01-01"}}}
        """)]
    [InlineData("ag-grid", """
        {"filterModel":{"filterType":"join","type":"OR","conditions":[{"filterType":"set","colId":"doc.n","type":"isNoneOf","values":["5"]}]},
        "filter":{"name":{"type":"string","scheme":"contains","searchString":"a","enabled":true},
        "day":{"type":"date","scheme":"between","startDate":"2024-01-01T00:00:00.000Z","endDate":"2025-01-01T00:00:00.000Z"}}}
        """)]
    [InlineData("tanstack", """
        {"pagination":{"pageIndex":0,"pageSize":3},"sorting":[{"id":"id","desc":true}],"columnFilters":[{"id":"amount","value":[1,"2"]},
        {"id":"day","value":["2024-03-10",null]},{"id":"name","value":["a"],"mode":"arrIncludes"},{"id":"wall","value":["2024-01-01",5]}],
        "columnFilterFns":{"wall":"between"},"globalFilter":"1","globalFilterFields":["code","big"]}
        """)]
    [InlineData("prime", """
        {"first":0,"rows":3,"multiSortMeta":[{"field":"id","order":1}],"searchFields":["name"],"filters":{"global":{"value":"a"},
        "at":{"operator":"or","constraints":[{"value":"2024-03-10T00:00:00Z","matchMode":"dateIs"}]},
        "amount":[{"value":[1,2],"matchMode":"between"},{"value":[1,null],"matchMode":"in"}],"day":{"value":5,"matchMode":"equals"}}}
        """)]
    [InlineData("datatables", """
        {"draw":1,"start":0,"length":3,"columns":[{"data":0,"name":"doc.n","search":{"value":"5","fixed":[{"term":"!ab"}]}},
        {"data":"name","columnControl":{"search":{"logic":"equal","value":"a"},"list":["a"]}}],"order":[{"column":1,"dir":"asc"}],
        "search":{"value":"1","groups":[{"columns":[0,1],"term":"a"}]},"searchBuilder":{"logic":"OR","criteria":[
        {"origData":"amount","condition":"between","value":["1","2"]},{"origData":"code","condition":"=","value1":"a"}]}}
        """)]
    public async Task A_mangled_request_gets_rows_or_a_400(string route, string body)
    {
        Assert.Equal(200, (await things.PostAsync(route, body)).Status);
        var tokens = Token().Matches(body);
        var changes = Gen.Select(Gen.Int[0, tokens.Count - 1], Gen.Int[0, Replacements.Length - 1]);
        foreach (var (at, replacement) in changes.Seeded(seed: 3, count: 600))
        {
            var mangled = body.Remove(tokens[at].Index, tokens[at].Length).Insert(tokens[at].Index, Replacements[replacement]);
            var reply = await things.PostAsync(route, mangled);
            Assert.True(reply.Status is 200 or 400, $"{mangled} gave {reply}");
        }
    }

    [GeneratedRegex("""
        "[^"]*"|\d+|true|null
        """)]
    private static partial Regex Token();
}
