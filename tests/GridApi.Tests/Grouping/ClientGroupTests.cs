using GridApi.Tests.Harness;

namespace GridApi.Tests.Grouping;

public sealed class ClientGroupTests(Sales sales) : IClassFixture<Sales>
{
    private const string Mui = """{"start":0,"end":0,"groupFields":["region","year"],"aggregationModel":{"total":"sum","stage":"size"}}""";

    private const string AgGrid = """
        {"startRow":0,"endRow":100,"rowGroupCols":[{"id":"r","field":"region"},{"id":"year"}],"pivotCols":[{"id":"stage"}],
         "valueCols":[{"id":"t","field":"total","aggFunc":"sum"},{"id":"rows","field":"total","aggFunc":"count"},
             {"id":"id","aggFunc":null}]}
        """;

    [Fact]
    public async Task Mui_gets_groups_that_it_can_open_and_a_footer() => Json.AssertEqual(
        """
        {"rows":[{"region":null,"_count":2,"total":5,"stage":2,"_id":"group:[null]","_key":"group:[null]","_children":-1}],
         "rowCount":3,"aggregateRow":{"total":17.5,"stage":4},"pageInfo":{"hasNextPage":true}}
        """,
        (await sales.PostAsync("mui", Mui)).Body);

    [Fact]
    public async Task Mui_gets_all_children_and_no_count_unless_it_loads_lazily()
    {
        var request = Json.Merge(Mui, """{"groupKeys":["group:[null]"],"start":1,"end":1}""");

        var (all, lazy) =
            (await sales.PostAsync("mui", request), await sales.PostAsync("mui", Json.Merge(request, new { lazyLoading = true })));

        Assert.Equal("'group:[null,2023]':'2023':1:5 'group:[null,2024]':'2024':1:0",
            Sales.Cells(all["rows"], "_id", "_key", "_children", "total"));
        Assert.Equal(["rows", "pageInfo"], all.Body.EnumerateObject().Select(member => member.Name));
        Assert.Equal(("2024", 2), (Sales.Cells(lazy["rows"], "year"), lazy.RowCount));
    }

    [Theory]
    [InlineData("""{"groupFields":["region"],"groupKeys":[null]}""")]
    [InlineData("""{"groupFields":["region"],"paginationModel":{"pageSize":-1}}""")]
    public async Task More_children_than_a_window_holds_are_refused(string request) =>
        (await sales.PostAsync("mui", request, "small")).AssertLimit("windowRows");

    [Fact]
    public async Task A_text_that_looks_like_an_id_opens_its_own_rows()
    {
        var groups = await sales.PostAsync("mui", """{"groupFields":["word"]}""", "spellings");

        var request = new { groupFields = new[] { "word" }, groupKeys = new[] { groups.Column("_key")[2] } };

        Assert.Equal([3], (await sales.PostAsync("mui", request, "spellings")).Ids);
    }

    [Theory]
    [InlineData("__row_group_by_columns_group__", "[]", "region", "'a' '' null")]
    [InlineData("__row_group_by_columns_group__", "[null]", "year", "2024 2023")]
    [InlineData("__row_group_by_columns_group__", "[null,2024]", "id", "3")]
    [InlineData("__row_group_by_columns_group_year__", "[]", "region", "null '' 'a'")]
    [InlineData("__row_group_by_columns_group_year__", "[null]", "year", "2024 2023")]
    [InlineData("total", "[]", "region", "'a' null ''")]
    [InlineData("paid", "[]", "region", "null '' 'a'")]
    public async Task Mui_sorts_by_its_grouping_columns_and_aggregates(string field, string keys, string column, string order)
    {
        var more = new { end = 9, groupKeys = Json.Parse(keys), sortModel = new[] { new { field, sort = "desc" } } };

        Assert.Equal(order, Sales.Cells((await sales.PostAsync("mui", Json.Merge(Mui, more)))["rows"], column));
    }

    [Fact]
    public async Task Mui_filters_by_its_grouping_column()
    {
        const string Filter =
            """{"filterModel":{"items":[{"field":"__row_group_by_columns_group__","operator":"contains","value":"A"}]}}""";

        Assert.Equal("'a'", Sales.Cells((await sales.PostAsync("mui", Json.Merge(Mui, Filter)))["rows"], "region"));
    }

    [Fact]
    public async Task Mui_gets_a_tree_of_pivot_columns()
    {
        var reply = await sales.PostAsync("mui", """
            {"aggregationModel":{"id":"nonsense"},"filter":"id < 4","pivotModel":{"rows":[{"field":"region"}],
             "columns":[{"field":"year","sort":"desc"},{"field":"paid"}],"values":[{"field":"total","aggFunc":"sum"}]}}
            """);

        Json.AssertEqual(
            """
            [{"key":"2024","group":"2024","children":[{"key":"null","group":"(No value)"}]},
             {"key":"2023","group":"2023","children":[{"key":"false","group":"false"},{"key":"true","group":"true"}]}]
            """,
            reply["pivotColumns"]);
        Assert.Equal("null:0:2 'a':10:1", Sales.Cells(reply["rows"], "region", "2023>true>total", "_children"));
        Json.AssertEqual("""{"2024>null>total":0,"2023>false>total":5,"2023>true>total":10}""", reply["aggregateRow"]);
    }

    [Fact]
    public async Task Mui_pivots_by_the_year_and_the_quarter_of_a_date()
    {
        const string Request = """
            {"filter":"day BT '2018-01-01' - '2030-01-01'","pivotModel":{"rows":[{"field":"at-year"}],"columns":[{"field":"day-quarter"}],
             "values":[{"field":"id","aggFunc":"size"}]}}
            """;

        Assert.Equal("'2018':0:8 '2024':8:8",
            Sales.Cells((await sales.PostAsync("mui", Request, "moments"))["rows"], "_key", "Q2>id", "Q4>id"));
    }

    [Fact]
    public async Task AgGrid_gets_one_group_for_null_and_empty_and_a_grand_total()
    {
        Json.AssertEqual(
            """
            {"rowData":[{"region":"","_count":3,"total":7.5,"rows":3,"_id":"group:[null]"},
                        {"region":"a","_count":1,"total":10,"rows":1,"_id":"group:[\"a\"]"}],
             "rowCount":2,"grandTotalData":{"total":17.5,"rows":4}}
            """,
            (await sales.PostAsync("ag-grid", AgGrid)).Body);
        var leaves = await sales.PostAsync("ag-grid",
            Json.Merge(AgGrid, """{"groupKeys":["",2024],"sortModel":[{"colId":"t","sort":"desc"}]}"""));
        Assert.Equal("4 3", Sales.Cells(leaves["rowData"], "id"));
        Assert.False(leaves.Body.TryGetProperty("grandTotalData", out _));
    }

    [Theory]
    [InlineData("ag-Grid-AutoColumn", "'a' ''")]
    [InlineData("ag-Grid-AutoColumn-r", "'a' ''")]
    [InlineData("ag-Grid-AutoColumn-year", "'' 'a'")]
    [InlineData("r", "'a' ''")]
    [InlineData("t", "'a' ''")]
    [InlineData("rows", "'' 'a'")]
    public async Task AgGrid_sorts_by_its_column_ids(string colId, string order)
    {
        var reply = await sales.PostAsync("ag-grid", Json.Merge(AgGrid, new { sortModel = new[] { new { colId, sort = "desc" } } }));

        Assert.Equal(order, Sales.Cells(reply["rowData"], "region"));
    }

    [Theory]
    [InlineData(null, """["_t","_rows","in＿work_t","in＿work_rows"]""")]
    [InlineData("|", """["|t","|rows","in_work|t","in_work|rows"]""")]
    public async Task AgGrid_finds_no_separator_inside_a_pivot_key(string? pivotSeparator, string fields)
    {
        var more = new { pivotMode = true, pivotSeparator, filter = new { field = "id", op = "in", value = new[] { 1, 3 } } };

        Json.AssertEqual(fields, (await sales.PostAsync("ag-grid", Json.Merge(AgGrid, more)))["pivotResultFields"]);
    }

    [Theory]
    [InlineData("""{"sortModel":[{"colId":"done_t","sort":"asc"}]}""", "1 3")]
    [InlineData("""{"sortModel":[{"colId":"gone_t","sort":"desc"}]}""", "3 1")]
    [InlineData("""{"filterModel":{"done_t":{"filterType":"number","type":"greaterThan","filter":4}}}""", "3")]
    [InlineData("""{"filterModel":{"gone_t":{"type":"blank"},"year":{"type":"equals","filter":2023}}}""", "1 1")]
    [InlineData("""{"rowGroupCols":[]}""", "4")]
    [InlineData("""{"rowGroupCols":[],"valueCols":[]}""", "4")]
    public async Task AgGrid_sorts_and_filters_pivot_columns_and_gets_no_leaves(string more, string counts)
    {
        var reply = await sales.PostAsync("ag-grid", Json.Merge(Json.Merge(AgGrid, new { pivotMode = true }), more));

        Assert.Equal(counts, Sales.Cells(reply["rowData"], "_count"));
    }

    [Theory]
    [InlineData("mui", """{"groupFields":["year"],"aggregationModel":{"year":"sum"}}""", "rows", "_key", "'2023':4046 '2024':4048")]
    [InlineData("ag-grid", """{"rowGroupCols":[{"id":"year"}],"valueCols":[{"id":"year","aggFunc":"sum"}]}""",
        "rowData", "_count", "2:2023 2:2024")]
    public async Task A_grouped_column_may_be_aggregated_too(string route, string request, string rows, string member, string cells) =>
        Assert.Equal(cells, Sales.Cells((await sales.PostAsync(route, request))[rows], member, "year"));
}
