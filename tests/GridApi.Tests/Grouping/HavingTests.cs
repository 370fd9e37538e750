using GridApi.Tests.Editing;
using GridApi.Tests.Exporting;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Grouping;

public sealed class HavingTests(Sales sales) : IClassFixture<Sales>
{
    private const string ByYear = "'groupBy': ['year'], 'aggregates': [{'field': 'total', 'fn': 'sum'}]";

    private const string AgGridByYear =
        "'rowGroupCols': [{'id': 'year'}], 'valueCols': [{'id': 'total', 'aggFunc': 'sum'}], 'startRow': 0, 'endRow': 9";

    private const string MuiByYear = "'groupFields': ['year'], 'aggregationModel': {'total': 'sum'}";
    private const string MuiOver12 = "{'field': 'total', 'operator': '>', 'value': 12}";

    private const string MuiPivot =
        "'pivotModel': {'rows': [{'field': 'year'}], 'columns': [{'field': 'paid'}], 'values': [{'field': 'total', 'aggFunc': 'sum'}]}";

    [Theory]
    [InlineData("query", ByYear + ", 'having': {'field': 'total_sum', 'op': 'gt', 'value': 12}", 2023)]
    [InlineData("query", ByYear + ", 'having': 'total_sum < 12 and _count = 2'", 2024)]
    [InlineData("query", "'groupBy': ['year'], 'filter': 'id != 1', 'having': '_count < 2'", 2023)]
    [InlineData("mui", MuiByYear + ", 'having': 'total > 12'", 2023)]
    [InlineData("mui", MuiByYear + ", 'groupAggFiltering': true, 'filterModel': {'items': [" + MuiOver12 + "]}", 2023)]
    [InlineData("mui", MuiPivot + ", 'filterModel': {'items': [{'field': 'true>total', 'operator': '<', 'value': 5}]}", 2024)]
    [InlineData("ag-grid", AgGridByYear + ", 'having': 'total < 12'", 2024)]
    [InlineData(
        "ag-grid",
        AgGridByYear + ", 'groupAggFiltering': true, 'filterModel': {'total': {'filterType': 'number', 'type': 'greaterThan', 'filter': 12}}",
        2023)]
    public async Task Only_the_groups_that_match_are_listed(string route, string members, int year)
    {
        var reply = await PostAsync(route, members);
        var rows = reply[route == "ag-grid" ? "rowData" : "rows"].EnumerateArray();
        Assert.Equal(year, Assert.Single(rows).GetProperty("year").GetInt32());
        Assert.Equal(1, reply.RowCount);
    }

    [Fact]
    public async Task MUI_s_other_filters_still_choose_rows()
    {
        Task<Reply> FilterAsync(string item, string logic = "and", string flag = "true") => PostAsync(
            "mui",
            $"{MuiByYear}, 'groupAggFiltering': {flag}, 'filterModel': {{'items': [{MuiOver12}{item}], 'logicOperator': '{logic}'}}");
        const string NotFirst = ", {'field': 'id', 'operator': '!=', 'value': 1}";

        Assert.Empty((await FilterAsync("", flag: "false")).Rows);
        Assert.Empty((await FilterAsync(NotFirst)).Rows);
        Assert.Single((await FilterAsync(", {'field': 'id', 'operator': '!='}", "or")).Rows);
        (await FilterAsync(NotFirst, "or")).AssertInvalid("filterModel.logicOperator");
        var wrong = await FilterAsync(NotFirst + ", {'field': 'total', 'operator': '>', 'value': 'many'}");
        wrong.AssertInvalid("filterModel.items[2].value");
    }

    [Fact]
    public async Task The_totals_and_the_leaves_are_not_filtered()
    {
        Assert.Equal(17.5, (await PostAsync("query", ByYear + ", 'having': 'total_sum > 12'"))["totals"].GetProperty("total_sum").GetDouble());
        Assert.Equal([1, 2], (await PostAsync("query", ByYear + ", 'having': 'total_sum > 12', 'groupKeys': [2023]")).Ids);
    }

    [Fact]
    public async Task It_needs_groups_and_names_only_their_values()
    {
        (await PostAsync("query", "'having': '_count > 1'")).AssertInvalid("having", "there are none");
        (await PostAsync("query", ByYear + ", 'having': {'field': 'note', 'op': 'isNull'}")).AssertInvalid("having.field", "total_sum");
    }

    [Theory]
    [InlineData(ByYear, "year,_count,total_sum|2023,2,15|2024,2,2.5")]
    [InlineData(ByYear + ", 'having': 'total_sum > 12', 'delimiter': ';'", "year;_count;total_sum|2023;2;15")]
    [InlineData("'groupBy': ['year', 'paid'], 'sort': '-year', 'exceptKeys': [3]", "year,paid,_count|2024,true,1|2023,false,1|2023,true,1")]
    [InlineData("'aggregates': [{'field': 'total', 'fn': 'max', 'as': 'top'}]", "_count,top|4,10")]
    public async Task An_export_has_a_row_for_each_group(string members, string lines)
    {
        var file = await Download.OfAsync(sales.Server, "sales", Writes.Quoted($"{{{members}}}"));
        Assert.Equal(lines.Split('|'), file.Text.TrimStart('\uFEFF').Split("\r\n").SkipLast(1));
    }

    [Fact]
    public async Task Groups_are_exported_in_the_other_formats_too()
    {
        var lines = await Download.OfAsync(sales.Server, "sales", Writes.Quoted($"{{{ByYear}, 'format': 'ndjson', 'sort': 'total_sum'}}"));
        Json.AssertEqual("""{"year": 2024, "_count": 2, "total_sum": 2.5}""", lines.Lines[0]);
        using var book = (await Download.OfAsync(sales.Server, "sales", Writes.Quoted($"{{{ByYear}, 'format': 'xlsx'}}"))).OpenWorkbook();
        Assert.Equal(15, book.Worksheet(1).Cell("C2").GetDouble());
        (await PostAsync("export", ByYear + ", 'format': 'geojson'")).AssertInvalid("format");
        (await PostAsync("export", ByYear + ", 'sort': 'note'")).AssertInvalid("sort[0]");
        (await PostAsync("export", "'delimiter': 'x'")).AssertInvalid("delimiter");
    }

    private Task<Reply> PostAsync(string route, string members) =>
        sales.Server.PostAsync(TestServer.PathOf("sales", route), Writes.Quoted($"{{{members}}}"));
}
