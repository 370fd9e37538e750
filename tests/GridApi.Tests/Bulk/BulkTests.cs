using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Bulk;

public sealed class BulkTests(Warehouse warehouse) : IClassFixture<Warehouse>, IAsyncLifetime
{
    public static TheoryData<string> Grids => ["parts", "each"];

    private TestServer Server => warehouse.Server;

    public async ValueTask InitializeAsync() => await warehouse.ResetAsync();

    public ValueTask DisposeAsync() => default;

    [Theory]
    [MemberData(nameof(Grids))]
    public async Task The_matching_rows_but_those_left_out_are_updated_or_deleted(string grid)
    {
        const string Rows = "'filter': 'quantity < 7', 'search': 'part', 'exceptKeys': [2], 'expect': 4, "
            + "'filterModel': {'id': {'filterType': 'number', 'type': 'lessThan', 'filter': 6}}";
        Assert.Equal(4, (await Server.BulkAsync(grid, $"{{'action': 'update', 'values': {{'made': '2024-05-01'}}, {Rows}}}")).Count());
        Assert.Equal([1, 3, 4, 5], await warehouse.IdsAsync("made = '2024-05-01'"));
        Assert.Equal(4, (await Server.BulkAsync(grid, $"{{'action': 'delete', {Rows}}}")).Count());
        Assert.Equal(1, (await Server.BulkAsync(grid, "{'action': 'delete', 'keys': [6, 77], 'expect': 1}")).Count());
        Assert.Equal([2, 7, 8, 9, 10], await warehouse.IdsAsync("true"));
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public async Task A_dry_run_counts_and_another_count_is_a_conflict(string grid)
    {
        var before = await warehouse.VersionsAsync();
        Assert.Equal(3, (await Server.BulkAsync(grid, "{'action': 'delete', 'filter': 'id < 4'}", "?dryRun=true")).Count());
        (await Server.BulkAsync(grid, "{'action': 'delete', 'filter': 'id < 4'}")).AssertInvalid("expect");
        var conflict = await Server.BulkAsync(grid, "{'action': 'delete', 'filter': 'id < 4', 'expect': 2}");
        conflict.AssertProblem(409, "conflict");
        Assert.Equal(3, conflict.Body.GetProperty("count").GetInt32());
        Assert.Equal(before, await warehouse.VersionsAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData(", 'filter': {}, 'search': ' '")]
    [InlineData(", 'filter': {'and': []}")]
    [InlineData(", 'filter': {'items': [{'field': 'name', 'operator': 'contains'}]}")]
    [InlineData(", 'filterModel': {'items': []}")]
    [InlineData(", 'exceptKeys': []")]
    public async Task Without_a_condition_all_must_be_said(string rows)
    {
        var body = $"'action': 'update', 'values': {{'made': null}}, 'expect': 10{rows}";
        (await Server.BulkAsync("parts", $"{{{body}}}")).AssertInvalid("all");
        Assert.Equal(10, (await Server.BulkAsync("parts", $"{{{body}, 'all': true}}")).Count());
    }

    [Theory]
    [InlineData("{'quantity': -1}", "id < 4", 422, "values.quantity")]
    [InlineData("{'total': 1}", "id < 4", 422, "values.total")]
    [InlineData("{'price': 6000}", "id < 4", 422, "values.price")]
    [InlineData("{'shelf_id': 7}", "id < 4", 422, "values.shelf_id")]
    [InlineData("{'name': 'same'}", "id < 4", 409, "values.name")]
    [InlineData("{'price': 3}", "id != 9", 422, "values.price")]
    [InlineData("{'quantity': 3}", "id > 0", 403, "$")]
    public async Task Every_rule_of_a_single_edit_holds(string values, string filter, int status, string path)
    {
        var before = await warehouse.VersionsAsync();
        foreach (var grid in new[] { "parts", "each" })
        {
            var rows = $"'action': 'update', 'values': {values}, 'filter': '{filter}'";
            var count = (await Server.QueryAsync(grid, new { filter })).RowCount;
            var reply = await Server.BulkAsync(grid, $"{{{rows}, 'expect': {count}}}");
            reply.AssertProblem(status, status switch { 403 => "forbidden", 409 => "conflict", _ => "invalid_row" }, path);
        }

        Assert.Equal(before, await warehouse.VersionsAsync());
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public async Task Rows_that_hold_the_values_are_counted_but_neither_checked_nor_written(string grid)
    {
        var before = await warehouse.VersionsAsync();
        Assert.Equal(10, (await Server.BulkAsync(grid, "{'action': 'update', 'values': {'price': 2}, 'all': true, 'expect': 10}")).Count());
        Assert.Equal(before, await warehouse.VersionsAsync());
    }

    [Fact]
    public async Task A_soft_delete_counts_and_a_declined_one_undoes_all()
    {
        await warehouse.Database.ExecuteAsync("update parts set state = case id when 2 then 'kept' else 'pinned' end where id in (2, 4)");
        (await Server.BulkAsync("parts", "{'action': 'delete', 'filter': 'id < 5', 'expect': 4}")).AssertProblem(403, "forbidden", "$", "'4'");
        Assert.Equal(3, (await Server.BulkAsync("parts", "{'action': 'delete', 'filter': 'id < 4', 'expect': 3}")).Count());
        Assert.Equal([2], await warehouse.IdsAsync("id < 4 and state = 'deleted'"));
    }

    [Theory]
    [InlineData("parts", "quantity = 50", 409, new int[0])]
    [InlineData("parts", "state = 'locked'", 403, new int[0])]
    [InlineData("parts", "price = 7", 200, new[] { 1, 2, 3 })]
    [InlineData("few", "quantity = 50", 409, new int[0])]
    [InlineData("few", "price = 7", 200, new[] { 1, 2, 3 })]
    [InlineData("few", "made = '2024-05-01'", 200, new[] { 1, 2, 3 })]
    public async Task A_row_that_changes_meanwhile_is_judged_as_it_is_then(string grid, string change, int status, int[] written)
    {
        await using var other = await warehouse.Database.OpenAsync();
        await using var command = other.CreateCommand();
        command.CommandText = $"begin; update parts set {change} where id = 2";
        await command.ExecuteNonQueryAsync();

        var edit = Server.BulkAsync(grid, "{'action': 'update', 'values': {'made': '2024-05-01'}, 'filter': 'quantity < 4', 'expect': 3}");
        await warehouse.Database.UntilAsync("exists (select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock')");
        command.CommandText = "commit";
        await command.ExecuteNonQueryAsync();

        Assert.Equal(status, (await edit).Status);
        Assert.Equal(written, await warehouse.IdsAsync("made is not null"));
    }

    [Fact]
    public async Task No_row_may_leave_the_row_filter() =>
        (await Server.BulkAsync("first_shelf", "{'action': 'update', 'values': {'shelf_id': 2}, 'all': true, 'expect': 5}"))
            .AssertProblem(403, "forbidden", "values");

    [Fact]
    public async Task More_rows_than_the_limit_are_refused() =>
        (await Server.BulkAsync("few", "{'action': 'delete', 'filter': 'id < 5', 'expect': 4}")).AssertLimit("bulkRows");

    [Fact]
    public async Task Listeners_hear_of_a_bulk_edit_and_an_import_but_not_of_a_dry_run()
    {
        using var events = await EventReader.OpenAsync(Server, "parts");
        await Server.BulkAsync("parts", "{'action': 'delete', 'keys': [1]}", "?dryRun=true");
        await Server.DeleteAsync("parts", 2);
        await events.ExpectAsync("delete [2]");
        await Server.BulkAsync("parts", "{'action': 'delete', 'keys': [1], 'expect': 1}");
        await events.ExpectAsync("reset");
        await Server.ImportAsync("parts", "name\nbolt");
        await events.ExpectAsync("reset");
    }
}
