using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Extending;

[Collection(nameof(ServedCrew))]
public sealed class StepTests(ServedCrew crew)
{
    private const string DryRun = "?dryRun=true";

    [Fact]
    public async Task Field_steps_run_in_order_and_hold_as_settings_do()
    {
        var fields = (await crew.Boss.GetAsync(TestServer.PathOf("crew")))["fields"].EnumerateArray()
            .ToDictionary(field => field.GetProperty("name").GetString()!);

        Assert.Equal("Name (text) True", $"{fields["full"].GetProperty("label")} {fields["full"].GetProperty("editable")}");
        Assert.DoesNotContain("secret", fields.Keys);
        Assert.DoesNotContain("secret", (await crew.Boss.QueryAsync("crew")).Text);
    }

    [Theory]
    [InlineData("query", "{}")]
    [InlineData("query", "{'groupBy': 'first'}")]
    [InlineData("query", "{'filter': 'id = 1 OR id = 3'}")]
    [InlineData("mui", "{'start': 0, 'end': 9}")]
    [InlineData("ag-grid", "{'startRow': 0, 'endRow': 9}")]
    [InlineData("facets", "{'facets': [{'field': 'first'}]}")]
    [InlineData("export", "{'format': 'csv'}")]
    [InlineData("rows", null)]
    [InlineData("export", null)]
    [InlineData("flutter-artist", null)]
    public async Task A_query_step_narrows_or_refuses_every_route_that_reads(string route, string? body)
    {
        Task<Reply> AskAsync(TestServer caller) =>
            body is null ? caller.GetAsync(TestServer.PathOf("mates", route)) : caller.AskAsync("mates", route, body);

        var (staff, boss) = ((await AskAsync(crew.Staff)).Text, (await AskAsync(crew.Boss)).Text);

        Assert.Equal((true, false), (staff.Contains("Ann"), staff.Contains("Grace")));
        Assert.Equal((false, true), (boss.Contains("Ann"), boss.Contains("Grace")));
        (await AskAsync(crew.Server)).AssertInvalid(null, "Join a ship first.");
    }

    [Fact]
    public async Task It_holds_for_one_row_for_explain_and_for_a_facet_on_its_own_field()
    {
        var facets = await crew.Boss.AskAsync("mates", "facets", "{'facets': [{'field': 'ship'}], 'filter': 'ship IS NULL'}");

        Assert.Equal((200, 404), ((await crew.Boss.RowAsync("mates", 3)).Status, (await crew.Boss.RowAsync("mates", 1)).Status));
        Assert.Equal(
            "id > 1 AND ship = 'Gull'", (await crew.Boss.AskAsync("mates", "explain", "{'filter': 'id > 1'}"))["text"].GetString());
        Json.AssertEqual("""[{"value": "Gull", "count": 1}]""", facets["facets"].GetProperty("ship").GetProperty("values"));
    }

    [Fact]
    public async Task A_query_step_may_rewrite_the_callers_filter_whose_other_faults_keep_their_place()
    {
        Assert.Equal([2], (await crew.Boss.WhereAsync("salary > 100 AND ship LONGER THAN 4")).Ids);
        var misspelled = Writes.Quoted("{'and': [{'field': 'salary', 'op': 'gt', 'value': 1}, {'field': 'shop', 'op': 'isNull'}]}");
        (await crew.Boss.FilterAsync("crew", misspelled)).AssertInvalid("filter.and[1].field", "Did you mean 'ship'");
    }

    [Fact]
    public async Task A_converter_holds_for_rows_keys_filters_cursors_groups_facets_exports_and_edits()
    {
        var boss = crew.Boss;
        var first = await boss.QueryAsync("badges", new { limit = 1, filter = "bonus IN ('B0', 'B5')" });
        var second = await boss.QueryAsync("badges", new { limit = 1, filter = "bonus IN ('B0', 'B5')", after = first.Next });
        var group = await boss.AskAsync("badges", "query", "{'groupBy': 'bonus', 'groupKeys': ['B5']}");

        Assert.Equal("B2 B3 B3", $"{first.Column("id")[0]} {second.Column("id")[0]} {Assert.Single(group.Column("id"))}");
        Assert.Equal("B5", (await boss.RowAsync("badges", "B3"))["bonus"].GetString());
        Assert.Equal(
            ["B0", "B1", "B5"], (await boss.AskAsync("badges", "query", "{'groupBy': 'bonus'}")).Column("bonus").Select(it => $"{it}"));
        Assert.Contains("""{"value":"B0","count":2}""", (await boss.AskAsync("badges", "facets", "{'facets': [{'field': 'bonus'}]}")).Text);
        Assert.Contains("B3,B5", (await boss.AskAsync("badges", "export", "{'fields': ['id', 'bonus']}")).Text);
        Assert.Equal("B8", (await boss.PatchAsync("badges", "B3", "{'bonus': 'B8'}", DryRun))["bonus"].GetString());
        (await boss.PatchAsync("badges", "B3", "{'bonus': 'much'}")).AssertCells("bonus");
        (await boss.RowAsync("badges", "three")).AssertInvalid("key");
        (await boss.FilterAsync("badges", "bonus", "contains", "\"B\"")).AssertInvalid("filter.op");
    }

    [Fact]
    public async Task A_setter_fills_two_columns_and_a_parser_reads_a_value()
    {
        var id = (await crew.Boss.InsertAsync("crew", "{'full': 'Jack Rackham', 'pay': '$12.5'}"))["id"].GetInt32();
        var stored = await crew.Database.ScalarAsync<string>(
            """select concat_ws('|', "First", "Last", "Pay") from sailors where "Id" > 99""");

        // The unchanged full name that comes back with a whole row must not undo the edit.
        var renamed = await crew.Boss.PatchAsync("crew", id, "{'full': 'Jack Rackham', 'first': 'John'}");
        var deleted = await crew.Boss.DeleteAsync("crew", id);

        Assert.Equal(("Jack|Rackham|12.5", "John Rackham", 204), (stored, renamed["full"].GetString(), deleted.Status));
    }

    [Fact]
    public async Task What_an_edit_step_refuses_or_leaves_wrong_is_a_422_and_nothing_is_saved()
    {
        var batch = await crew.Boss.ChangeAsync("crew", """
            {'action': 'update', 'key': 1, 'values': {'full': 'Anne Bonney'}}, {'action': 'update', 'key': 2, 'values': {'full': 'Mary'}},
            {'action': 'update', 'key': 3, 'values': {'pay': '$x'}}, {'action': 'update', 'key': 4, 'values': {'full': 7}}
            """);

        batch.AssertCells("changes[1].values.full", "changes[2].values.pay", "changes[3].values.full");
        Assert.Contains("Give two names.", batch.Text);
        (await crew.Boss.DeleteAsync("crew", 3)).AssertProblem(422, "invalid_row", null, "dismiss yourself");
        (await crew.Boss.PatchAsync("crew", 1, "{'full': null}")).AssertCells("full");
        (await crew.Boss.PatchAsync("badges", "B1", "{'full': 'Anne Bonney'}")).AssertCells("full");
        Assert.Equal("Ann Bonny", (await crew.Boss.RowAsync("crew", 1))["full"].GetString());
    }

    [Fact]
    public async Task A_later_edit_step_sees_an_earlier_ones_values_and_writes_only_what_the_caller_may()
    {
        var rejected = await crew.Staff.PatchAsync("crew", 1, "{'full': 'Ann Hero'}", DryRun);

        Assert.Equal(9, (await crew.Boss.PatchAsync("crew", 1, "{'full': 'Ann Hero'}", DryRun))["bonus"].GetInt32());
        rejected.AssertProblem(422, "invalid_row", null, "not available to you");
        Assert.DoesNotContain("bonus", rejected.Text);
    }
}
