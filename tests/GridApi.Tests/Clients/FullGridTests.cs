using System.Globalization;
using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

/// <summary>An event at a fraction past each of 400 hours from 2023-12-25, and a tree with a self-parent and a cycle.</summary>
public sealed class FullGridData() : ServedDatabase(
    """
    create table events as
        select n as id, 'event ' || n as name, (array['N', 'P', null])[1 + n % 3] as status, n % 7 as size, gen_random_uuid() as token,
            timestamptz '2023-12-25 00:00:00.25Z' + n * interval '1 hour' as at
        from generate_series(1, 400) as n;
    alter table events add primary key (id);
    insert into events (id, at) values (401, null), (402, 'infinity');
    create table nodes (id int primary key, up int, name text, size int);
    insert into nodes values (1, null, 'usr', 1), (2, 1, 'lib', 2), (3, 2, 'core', 4), (4, 2, 'secret', 8), (5, 1, 'bin', 16),
        (6, 6, 'self', 32), (7, 6, 'under', 64), (8, 9, 'ring', 128), (9, 8, 'loop', 256);
    """,
    """
    {"store": {}, "grids": {
      "events": {"editable": true, "fields": {"status": {"options": [{"value": "N", "label": "New"}]}}},
      "nodes": {"tree": {"parent": "up"}},
      "public": {"table": "nodes", "tree": {"parent": "up"}, "rowFilter": {"field": "name", "op": "ne", "value": "secret"}}}}
    """);

/// <summary>What the routes do for the paid grids' features. The browser's twin tests compare the same with the real grids.</summary>
public sealed class FullGridTests(FullGridData data) : IClassFixture<FullGridData>
{
    private static readonly DateTimeOffset Start = new(2023, 12, 25, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(3, "isAnyOf", 3)]
    [InlineData(300, "isAnyOf", 300)]
    [InlineData(300, "isNoneOf", 102)]
    public async Task A_set_of_JavaScript_dates_matches_their_whole_seconds(int count, string type, int expected)
    {
        var values = Enumerable.Range(1, count).Select(hours => Start.AddHours(hours).ToOffset(TimeSpan.FromHours(5.5))
            .ToString("ddd MMM dd yyyy HH:mm:ss 'GMT+0530 (India Standard Time)'", CultureInfo.InvariantCulture));

        var filter = new { at = new { filterType = "set", type, values } };

        var reply = await PostAsync("ag-grid", new { filterModel = filter });
        var saved = await PostAsync("filters", new { name = $"{type} {count}", filter });

        Assert.Equal(expected, reply.RowCount);
        Assert.Equal(expected, (await PostAsync("query", new { filter = new { saved = saved["id"] } })).RowCount);
    }

    [Fact]
    public async Task An_instant_in_a_set_is_exact()
    {
        var reply = await PostAsync(
            "ag-grid", """{"filterModel":{"at":{"filterType":"set","values":["2023-12-25T01:00:00Z","2023-12-25T02:00:00.25Z"]}}}""");

        Assert.Equal("2", Cells(reply["rowData"], "id"));
    }

    [Theory]
    [InlineData("year", "[]", ":1 2023-01-01:162 2024-01-01:238 infinity:1")]
    [InlineData("month", "[]", ":2 2000-01-01T00:00:00:238 2000-12-01T00:00:00:162")]
    [InlineData("year,quarter", """["2023"]""", "2000-10-01T00:00:00:162")]
    [InlineData("formattedMonth,year", """["December"]""", "2023-01-01:162")]
    [InlineData("month,year", """["2000-12-01T00:00:00"]""", "2023-01-01:162")]
    [InlineData("month,year", """[""]""", ":1 infinity:1")]
    [InlineData("day,hour,minute,second", """["02","09",":30"]""", "2000-01-01T00:00:00:1")]
    public async Task A_date_hierarchy_groups_by_parts_in_the_zone(string parts, string keys, string expected)
    {
        var rowGroupCols = parts.Split(',').Select(HierarchyColumn);

        var reply = await PostAsync("ag-grid", new { rowGroupCols, groupKeys = JsonElement.Parse(keys), timeZone = "Asia/Kolkata" });

        Assert.Equal(expected, Cells(reply["rowData"], "at", "_count"));
    }

    [Fact]
    public async Task A_pivot_by_a_date_part_has_the_grids_own_headers()
    {
        var request = new { pivotMode = true, pivotCols = new[] { HierarchyColumn("formattedMonth") } };

        var reply = await PostAsync("ag-grid", Json.Merge(request, """{"valueCols":[{"id":"size","aggFunc":"sum"}]}"""));

        Json.AssertEqual("""["_size","January_size","December_size"]""", reply["pivotResultFields"]);
    }

    [Fact]
    public async Task A_Mui_pivot_has_labels_for_its_rows_and_columns()
    {
        var reply = await PostAsync("mui", """
            {"pivotModel":{"rows":[{"field":"size"}],"columns":[{"field":"status"}],"values":[{"field":"id","aggFunc":"max"}]}}
            """);

        Assert.Equal("null:(No value) N:New P:P", Cells(reply["pivotColumns"], "key", "group"));
        Assert.Equal(Cells(reply["rows"], "_count"), Cells(reply["rows"], "_children"));
    }

    [Theory]
    [InlineData("nodes", "{}", "1:4:28 6:1:64", "92")]
    [InlineData("nodes", """{"search":"core"}""", "1:2:4", "4")]
    [InlineData("nodes", """{"search":"lib"}""", "1:3:12", "12")]
    [InlineData("nodes", """{"search":"lib","excludeChildrenWhenTreeDataFiltering":true}""", "1:1:2", "2")]
    [InlineData("nodes", """{"groupKeys":["1"]}""", "2:2:12 5:0:", null)]
    [InlineData("nodes", """{"groupKeys":["8"]}""", "9:1:", null)]
    [InlineData("public", "{}", "1:3:20 6:1:64", "84")]
    public async Task A_tree_row_has_the_count_and_the_aggregates_of_its_subtree(string grid, string more, string rows, string? total)
    {
        var request = Json.Merge("""{"countDescendants":true,"valueCols":[{"id":"size","aggFunc":"sum"}]}""", more);

        var reply = await PostAsync("ag-grid", request, grid);

        Assert.Equal(rows, Cells(reply["rowData"], "id", "_count", "_total_size"));
        Assert.Equal(total, reply.Body.TryGetProperty("grandTotalData", out var totals) ? totals.GetProperty("size").ToString() : null);
    }

    [Theory]
    [InlineData("""{"visibleFields":["__check__","id"]}""", 1)]
    [InlineData("""{"visibleFields":["id","name"]}""", 14)]
    [InlineData("""{"visibleFields":["__check__"]}""", 0)]
    [InlineData("""{"visibleFields":["name"],"searchFields":["id"]}""", 1)]
    public async Task The_quick_filter_searches_the_visible_fields(string more, int expected) => Assert.Equal(
        expected, (await PostAsync("mui", Json.Merge("""{"filterModel":{"quickFilterValues":["39"]}}""", more))).RowCount);

    [Theory]
    [InlineData("12/26/", 24)]
    [InlineData("11:30:", 33)]
    [InlineData("pm", 202)]
    [InlineData("pam", 0)]
    public async Task The_quick_filter_finds_any_part_of_a_timestamps_text(string term, int expected)
    {
        var request = new { filterModel = new { quickFilterValues = new[] { term } }, searchFields = "at", timeZone = "Asia/Kolkata" };

        Assert.Equal(expected, (await PostAsync("mui", request)).RowCount);
    }

    [Theory]
    [InlineData("""{"size":{"filterType":"number","type":"equals","filter":1}}""", """{"colId":"id","sort":"desc","type":"default"}""")]
    [InlineData("""{"items":[{"field":"size","operator":"=","value":1}]}""", """{"field":"id","sort":"desc"}""")]
    public async Task An_export_takes_a_grids_own_models(string filterModel, string sort)
    {
        var request = $$"""{"format":"ndjson","fields":["id"],"filter":"id < 10","filterModel":{{filterModel}},"sort":[{{sort}}]}""";

        using var response = await data.Server.Http.PostAsync(TestServer.PathOf("events", "export"), new StringContent(request));

        Assert.Equal("{\"id\":8}\n{\"id\":1}\n", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Mui_clears_a_uuid_with_empty_text()
    {
        var reply = await PostAsync("mui/update?dryRun=true", """{"rowId":1,"updatedRow":{"token":"","name":""}}""");

        Assert.Equal((JsonValueKind.Null, ""), (reply["token"].ValueKind, reply["name"].GetString()));
    }

    private static object HierarchyColumn(string part) => new { id = $"ag-Grid-HierarchyColumn-at-{part}" };

    private static string Cells(JsonElement rows, params string[] members) =>
        string.Join(' ', rows.EnumerateArray().Select(row => string.Join(':', members.Select(member => row.GetProperty(member)))));

    private Task<Reply> PostAsync(string route, object body, string grid = "events") =>
        data.Server.PostAsync(TestServer.PathOf(grid, route), body);
}
