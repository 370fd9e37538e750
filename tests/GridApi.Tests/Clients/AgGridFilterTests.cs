using System.Globalization;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

[Collection(nameof(ServedThings))]
public sealed class AgGridFilterTests(ServedThings things)
{
    [Theory]
    [InlineData("name", """{"type":"equals","filter":"CAFE"}""", 2)]
    [InlineData("amount", """{"type":"notEqual","filter":0}""", 1, 2)]
    [InlineData("name", """{"filterType":"text","type":"contains","filter":""}""", 1, 2, 3, 4)]
    [InlineData("nick", """{"filterType":"text","type":"notEqual","filter":"ANN"}""", 3, 4)]
    [InlineData("mood", """{"filterType":"text","type":"equals","filter":"high"}""", 2)]
    [InlineData("uid", """{"filterType":"text","type":"notEqual","filter":"aa"}""", 1, 2, 3, 4)]
    [InlineData("tags", """{"filterType":"text","type":"blank"}""", 3, 4)]
    [InlineData("big", """{"filterType":"bigint","type":"equals","filter":"9007199254740993"}""", 1)]
    [InlineData("amount", """{"filterType":"number","type":"inRange","filter":30,"filterTo":-40}""")]
    [InlineData("amount", """{"filterType":"number","type":"inRange","filter":0,"filterTo":null}""", 1, 2, 3, 4)]
    [InlineData("amount", """{"filterType":"number","operator":"OR","conditions":[]}""", 1, 2, 3, 4)]
    [InlineData("amount", """{"operator":"OR","condition1":{"type":"blank"},"condition2":{"type":"lessThan","filter":0}}""", 1, 4)]
    [InlineData("amount", """{"operator":"OR","condition1":{"type":"blank"},"conditions":[{"type":"equals","filter":0}]}""", 3)]
    [InlineData("day", """{"filterType":"date","type":"equals","dateFrom":"2024-03-10 09:00:00"}""")]
    [InlineData("day", """{"filterType":"date","type":"lessThan","dateFrom":"2024-03-10T09:00:00"}""", 1, 3)]
    [InlineData("day", """{"filterType":"date","type":"greaterThanOrEqual","dateFrom":"2024-03-10 09:00:00"}""", 2)]
    [InlineData("wall", """{"filterType":"date","type":"equals","dateFrom":"2024-03-10 09:30:00"}""", 1)]
    [InlineData("wall", """{"filterType":"date","type":"greaterThan","dateFrom":"2024-03-10"}""", 1, 2, 3)]
    [InlineData("name", """{"filterType":"set","values":["CAFE",null]}""", 2, 3, 4)]
    [InlineData("name", """{"filterType":"set","values":[]}""")]
    [InlineData("mood", """{"filterType":"set","values":["HIGH","gone"]}""", 2)]
    [InlineData("amount", """{"filterType":"set","values":["20",null]}""", 2, 4)]
    [InlineData("flag", """{"filterType":"set","values":["false"]}""", 2)]
    [InlineData("day", """{"filterType":"set","values":["2024-03-10"]}""", 1)]
    [InlineData("at", """{"filterType":"set","values":["2024-03-10T09:30:45","2024-03-11",null]}""", 2, 3, 4)]
    [InlineData("tags", """{"filterType":"set","values":["BLUE",null]}""", 1, 3, 4)]
    [InlineData("sizes", """{"filterType":"set","values":["3"]}""", 2)]
    [InlineData("name", """{"filterType":"multi","filterModels":[{"type":"contains","filter":"c"},null,{"filterType":"set","values":["cafe"," "]}]}""", 2)]
    [InlineData("doc.n", """{"filterType":"number","type":"inRange","filter":1,"filterTo":88}""", 1)]
    [InlineData("doc.n", """{"filterType":"set","values":["5","X"]}""", 1, 3)]
    [InlineData("doc.s", """{"filterType":"text","type":"equals","filter":"oak"}""", 1)]
    [InlineData("doc.b", """{"filterType":"text","type":"false"}""", 2)]
    [InlineData("doc.d", """{"filterType":"date","type":"equals","dateFrom":"2024-03-11 00:00:00"}""", 2)]
    public async Task A_column_filter_means_what_it_does_in_the_browser(string column, string model, params int[] ids) =>
        Assert.Equal(ids, (await things.Server.FilterAsync("things", $$"""{"{{column}}":{{model}}}""")).Ids);

    [Theory]
    [InlineData("""{"filterType":"boolean","colId":"flag","type":"blank"}""", 3, 4)]
    [InlineData("""{"filterType":"object","colId":"name","type":"notContains","filter":"é"}""", 2, 3, 4)]
    [InlineData("""{"filterType":"dateString","colId":"day","type":"inRange","filter":"2023-01-10","filterTo":"2024-11-10"}""", 1)]
    [InlineData("""{"filterType":"dateTime","colId":"at","type":"notEqual","filter":"2024-03-10T09:30:00"}""", 2, 3)]
    [InlineData("""{"filterType":"date","colId":"day","type":"lastYear"}""", 3)]
    [InlineData("""{"filterType":"set","colId":"name","type":"isNoneOf","values":["cafe"]}""", 1, 3, 4)]
    [InlineData("""{"filterType":"set","colId":"name","type":"isNoneOf","values":["cafe",null]}""", 1)]
    [InlineData("""
        {"filterType":"join","type":"OR","conditions":[{"filterType":"boolean","colId":"flag","type":"true"},
          {"filterType":"join","type":"AND","conditions":[{"filterType":"number","colId":"amount","type":"lessThan","filter":1},
            {"filterType":"set","colId":"code","type":"isAnyOf","values":["B"]}]},
          {"filterType":"join","type":"AND","conditions":[]}]}
        """, 1, 3)]
    public async Task An_advanced_filter_means_what_it_does_in_the_browser(string model, params int[] ids) =>
        Assert.Equal(ids, (await things.Server.FilterAsync("things", model)).Ids);

    [Theory]
    [InlineData("yesterday", "2024-05-14", "2024-05-14")]
    [InlineData("today", "2024-05-15", "2024-05-15")]
    [InlineData("tomorrow", "2024-05-16", "2024-05-16")]
    [InlineData("lastWeek", "2024-05-06", "2024-05-12")]
    [InlineData("thisWeek", "2024-05-13", "2024-05-19")]
    [InlineData("nextWeek", "2024-05-20", "2024-05-26")]
    [InlineData("lastMonth", "2024-04-01", "2024-04-30")]
    [InlineData("thisMonth", "2024-05-01", "2024-05-31")]
    [InlineData("nextMonth", "2024-06-01", "2024-06-30")]
    [InlineData("lastQuarter", "2024-01-01", "2024-03-31")]
    [InlineData("thisQuarter", "2024-04-01", "2024-06-30")]
    [InlineData("nextQuarter", "2024-07-01", "2024-09-30")]
    [InlineData("lastYear", "2023-01-01", "2023-12-31")]
    [InlineData("thisYear", "2024-01-01", "2024-12-31")]
    [InlineData("nextYear", "2025-01-01", "2025-12-31")]
    [InlineData("yearToDate", "2024-01-01", "2024-05-15")]
    [InlineData("last7Days", "2024-05-08", "2024-05-15")]
    [InlineData("last30Days", "2024-04-15", "2024-05-15")]
    [InlineData("last90Days", "2024-02-15", "2024-05-15")]
    [InlineData("last6Months", "2023-11-15", "2024-05-15")]
    [InlineData("last12Months", "2023-05-15", "2024-05-15")]
    [InlineData("last24Months", "2022-05-15", "2024-05-15")]
    public async Task A_preset_is_a_run_of_whole_days(string type, string first, string last)
    {
        foreach (var column in new[] { "day", "wall" })
        {
            var filter = Json.Parse($$$"""{"{{{column}}}":{"filterType":"date","type":"{{{type}}}","dateFrom":null,"dateTo":null}}""");
            var days = (await things.Server.QueryAsync("days", new { filter, limit = 1000 })).Column("day");
            Assert.Equal((first, last), (days[0].GetString(), days[^1].GetString()));
            Assert.Equal(DayNumber(last) - DayNumber(first) + 1, days.Length);
        }
    }

    [Theory]
    [InlineData("""{"nmae":{"filterType":"text","type":"blank"}}""", "nmae")]
    [InlineData("""{"name":{"filterType":"txt","type":"blank"}}""", "name.filterType")]
    [InlineData("""{"name":{"filterType":"text","operator":"XOR","conditions":[]}}""", "name.operator")]
    [InlineData("""{"name":{"filterType":"text","operator":"OR","conditions":[{"type":"blank"},{"type":"own"}]}}""", "name.conditions[1].type")]
    [InlineData("""{"tags":{"filterType":"text","type":"equals","filter":"red"}}""", "tags.type")]
    [InlineData("""{"amount":{"filterType":"set","values":[null,"x"]}}""", "amount.values[1]")]
    [InlineData("""{"day":{"filterType":"date","type":"inRange","dateFrom":"2024-01-01","dateTo":"soon"}}""", "day.dateTo")]
    [InlineData("""{"filterType":"join","type":"OR","conditions":[{"filterType":"text","colId":"secret","type":"blank"}]}""", "conditions[0].colId")]
    public async Task A_fault_is_reported_where_it_was_sent(string model, string path) =>
        (await things.PostAsync("ag-grid", new { filterModel = Json.Parse(model) })).AssertInvalid($"filterModel.{path}");

    [Theory]
    [InlineData("""{"name":{"filterType":"set","values":["a","b","c","d"]}}""", "listValues")]
    [InlineData("""{"at":{"filterType":"set","values":["2024-01-01T00:00:01","2024-01-01T00:00:02","2024-01-01T00:00:03"]}}""", "orBranches")]
    [InlineData("""{"id":{"type":"blank"},"name":{"operator":"AND","conditions":[{"type":"blank"},{"type":"blank"}]}}""", "depth")]
    public async Task The_limits_hold(string model, string limit) => (await things.Server.FilterAsync("small", model)).AssertLimit(limit);

    private static int DayNumber(string day) => DateOnly.Parse(day, CultureInfo.InvariantCulture).DayNumber;
}
