using GridApi.Tests.Harness;
using GridApi.Tests.Schemas;

namespace GridApi.Tests.Grouping;

public sealed class GroupKeyTests(Sales sales, TypeSamples types) : IClassFixture<Sales>, IClassFixture<TypeSamples>
{
    [Theory]
    [InlineData("sales", "region", "[[2,3],[4],[1]]")]
    [InlineData("sales", "shop.city", "[[3],[1,4],[2]]")]
    [InlineData("sales", "twice", "[[1,2],[3,4]]")]
    [InlineData("sales", "extra.size", "[[3,4],[2],[1]]")]
    [InlineData("sales", "extra", "[[3,4],[2],[1]]")]
    [InlineData("spellings", "word", "[[4],[1,2],[3]]")]
    [InlineData("spellings", "amount", "[[4],[1,2],[3]]")]
    [InlineData("spellings", "span", "[[4],[3],[1,2]]")]
    public async Task Each_key_opens_its_own_rows(string grid, string field, string groups) =>
        Assert.Equal(groups, Json.Text(await Sales.OpenEachAsync(sales.Server, grid, field)));

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task Any_type_is_grouped_pivoted_and_aggregated_or_refused(string type)
    {
        var (server, grid) = (types.Server, TypeSamples.GridOf(type));
        var kind = (await server.GetAsync(TestServer.PathOf(grid)))["fields"][1].GetProperty("type").GetString();
        var values = type == "bool" ? 2 : 3;
        foreach (var fn in new[] { "sum", "avg", "min", "max", "median", "countTrue", "first", "last" })
        {
            var reply = await server.QueryAsync(
                grid, new { groupBy = "id", aggregates = new[] { new { field = "w", fn } }, sort = $"w_{fn}" });
            Assert.True(reply.Status == 200 || reply.Text.Contains("does not apply"), $"{fn}: {reply}");
        }

        var counts = await server.QueryAsync(grid, """{"aggregates":[{"field":"v","fn":"count"},{"field":"v","fn":"countDistinct"}]}""");
        Json.AssertEqual($$"""{"v_count":3,"v_countDistinct":{{values}}}""", counts["totals"]);
        if (kind is "array" or "geometry")
        {
            (await server.QueryAsync(grid, new { groupBy = "v" })).AssertInvalid("groupBy[0]", "no groups");
            return;
        }

        Assert.Equal(values + 1, (await Sales.OpenEachAsync(server, grid, "v")).Count);
        var pivot = await server.QueryAsync(grid, """{"pivotBy":["v"],"aggregates":[{"field":"id","fn":"sum"}]}""");
        Assert.Equal(10, pivot["pivotFields"].EnumerateArray().Sum(name => pivot["totals"].GetProperty($"{name}").GetInt32()));
        await OpenAsClientAsync(grid, "mui", """{"groupFields":["v"]}""", "rows", "_key");
        await OpenAsClientAsync(grid, "ag-grid", """{"rowGroupCols":[{"id":"v"}]}""", "rowData", "v");
    }

    [Theory]
    [InlineData("at", "America/St_Johns")]
    [InlineData("at", "America/Sao_Paulo")]
    [InlineData("at", "Pacific/Kiritimati")]
    [InlineData("clock", "Asia/Calcutta")]
    [InlineData("day", "UTC")]
    public async Task A_period_opens_its_own_rows_where_clocks_change_at_midnight(string field, string zone)
    {
        foreach (var by in new[] { null, "year", "quarter", "month", "week", "day" })
            Assert.True((await Sales.OpenEachAsync(sales.Server, "moments", field, by, zone)).Count > 6);
    }

    [Theory]
    [InlineData("quarter", "UTC", "'2024-04-01':8 '2024-10-01':8 'infinity':1")]
    [InlineData("month", "CET", "'2024-06-01':4 '2024-07-01':4 '2024-12-01':6 '2025-01-01':2 'infinity':1")]
    [InlineData("week", "Asia/Tokyo", "'2024-07-01':8 '2024-12-30':8 'infinity':1")]
    public async Task A_period_is_named_by_its_first_day_in_the_zone(string by, string timeZone, string groups)
    {
        var query = new { groupBy = new[] { new { field = "at", by } }, timeZone, filter = "at > '2020-01-01'" };

        Assert.Equal(groups, Sales.Cells((await sales.Server.QueryAsync("moments", query))["rows"], "at", "_count"));
    }

    private async Task OpenAsClientAsync(string grid, string route, string request, string rows, string key)
    {
        var path = TestServer.PathOf(grid, route);
        var ids = new List<int>();
        foreach (var group in (await types.Server.PostAsync(path, request))[rows].EnumerateArray())
        {
            var leaves =
                (await types.Server.PostAsync(path, Json.Merge(request, new { groupKeys = new[] { group.GetProperty(key) } })))[rows];
            Assert.Equal(group.GetProperty("_count").GetInt32(), leaves.GetArrayLength());
            ids.AddRange(leaves.EnumerateArray().Select(row => row.GetProperty("id").GetInt32()));
        }

        Assert.Equal([1, 2, 3, 4], ids.Order());
    }
}
