using GridApi.Core.Errors;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Events;

public sealed class TriggerTests
{
    [Fact]
    public async Task Outside_writes_are_reported_and_our_own_only_once()
    {
        await using var depot = await Depot.StartAsync();
        await depot.AddTriggerAsync("orders");
        await depot.AddTriggerAsync("orders");
        using EventReader orders = await depot.ListenAsync("orders"), cities = await depot.ListenAsync("cities");
        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await depot.Database.ExecuteAsync("""
            delete from orders where false;
            insert into orders values (4, 20), (5, 20);
            update orders set id = 6, city_id = 30 where id = 5;
            delete from orders where id = 2;
            """);
        await orders.ExpectAsync("update [1]", "insert [4,5]", "update [5,6]", "delete [2]");
        await cities.ExpectAsync("update [10]", "update [20]", "update [20,30]", "update [20]");

        foreach (var sql in new[]
        {
            "insert into orders select generate_series(100, 5000)",
            "truncate orders",
            "alter table orders drop city_id; insert into orders values (1)",
        })
        {
            await depot.Database.ExecuteAsync(sql);
            await orders.ExpectAsync("reset");
        }
    }

    [Fact]
    public async Task Any_name_works_and_keys_are_as_in_rows()
    {
        const string table = """ "a ""b"" $body$"."it's \ é%" """;
        await using var depot = await Depot.StartAsync(
            $""" "grids": {Json.Text(new { odd = new { table = table.Trim() } })} """,
            $"""
            create schema "a ""b"" $body$";
            create table {table} ("$body$'\" timestamptz, olds numeric, cells bytea, place char(4), r date,
                primary key ("$body$'\", olds, cells, place, r));
            """);
        await depot.AddTriggerAsync("odd");
        using var odd = await depot.ListenAsync("odd");
        await depot.Database.ExecuteAsync($"""
            set datestyle = 'SQL, DMY'; set timezone = 'Asia/Kolkata';
            insert into {table} values ('2024-05-01 10:00:00.123456Z', 1.50, '\x00ff', 'a"', '2024-02-03');
            """);

        var row = (await depot.Writer.QueryAsync("odd")).Rows.Single();
        await odd.ExpectAsync($"insert [[{string.Join(',', row.EnumerateObject().Select(cell => cell.Value.GetRawText()))}]]");
    }

    [Fact]
    public async Task A_table_without_a_key_is_reported_and_a_view_is_refused()
    {
        await using var depot = await Depot.StartAsync("", "create table log (line text); create view recent as table log;");
        await Assert.ThrowsAsync<SetupException>(() => depot.AddTriggerAsync("recent"));
        await depot.AddTriggerAsync("log");
        using var log = await depot.ListenAsync("log");
        await depot.Database.ExecuteAsync("insert into log values ('x')");
        await log.ExpectAsync("insert");
    }
}
