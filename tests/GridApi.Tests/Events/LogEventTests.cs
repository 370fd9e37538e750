using GridApi.Postgres.Tracking;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace GridApi.Tests.Events;

/// <summary>The events of tracked tables, which come from their change logs.</summary>
public sealed class LogEventTests
{
    // These instances learn of a change to the schema only by meeting it.
    private const string Orders = """ "schemaPollSeconds": 0, "grids": { "orders": { "editable": true }, "cities": {} } """;

    private static readonly string Log = ChangeLogFormat.NameFor("public", "orders");
    private static readonly string Ann = Tokens.For("{'tenant':'a'}");

    private static readonly string Tenants = $$"""
        {{Tokens.Auth}},
        "grids": {
          "cities": { "fields": { "order_count": { "rollup": { "relation": "orders", "fn": "count" } } } },
          "orders": {
            "fields": { "tenant": { "hidden": true } },
            "rowFilter": { "field": "tenant", "op": "eq", "value": { "claim": "tenant" } }
          }
        }
        """;

    [Fact]
    public async Task An_edit_is_heard_without_LISTEN_or_NOTIFY()
    {
        await using var depot = await StartAsync(Orders);
        using var writersOwn = await EventReader.OpenAsync(depot.Writer, "orders");
        using var orders = await depot.ListenAsync("orders");
        await using var watcher = await depot.Database.OpenAsync();
        var payloads = new List<string>();
        watcher.Notification += (_, received) => payloads.Add(received.Payload);
        await RunAsync(watcher, "listen gridapi");

        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await depot.Database.ExecuteAsync(
            "insert into orders values (4), (5); update orders set id = 6 where id = 5; notify gridapi, 'end'");

        await orders.ExpectAsync("update [1]", "insert [4,5]", "update [5,6]");
        Assert.True(await watcher.WaitAsync(TimeSpan.FromSeconds(30)));
        Assert.Equal(["end"], payloads);
    }

    [Fact]
    public async Task A_grid_hears_once_of_tracked_and_untracked_tables_that_also_have_triggers()
    {
        await using var depot = await StartAsync(Depot.Grids);
        await depot.AddTriggerAsync("orders");
        await depot.AddTriggerAsync("cities");
        using var cities = await depot.ListenAsync("cities");

        await depot.Database.ExecuteAsync("insert into orders values (4, 20)");
        await cities.ExpectAsync("update [20]");
        await depot.Database.ExecuteAsync("insert into cities values (40)");
        await cities.ExpectAsync("insert [40]");
        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await cities.ExpectAsync("update [10]");
        await depot.Database.ExecuteAsync("delete from orders where id = 3");
        await cities.ExpectAsync("update [30]");

        // Nothing keeps the changes of the untracked table.
        using var resumed = await depot.ListenAsync("cities", lastId: cities.LastId);
        await resumed.ExpectAsync("reset");
    }

    [Fact]
    public async Task Any_instance_replays_from_any_event_also_a_transaction_that_committed_late()
    {
        await using var depot = await StartAsync(Orders);
        await using var slow = await depot.Database.OpenAsync();
        await RunAsync(slow, "begin; insert into orders values (4)");
        await depot.Database.ExecuteAsync("insert into orders values (5)");
        var start = await IdAsync(depot);

        await depot.Database.ExecuteAsync("delete from orders where id = 1");
        await RunAsync(slow, "update orders set note = 'x' where id = 2; commit");
        await RunAsync(slow, "begin; delete from orders; rollback");
        using var first = await EventReader.OpenAsync(depot.Writer, "orders", lastId: start);
        await first.ExpectAsync("delete [1]");
        using var second = await depot.ListenAsync("orders", lastId: first.LastId);
        await second.ExpectAsync("insert [4]", "update [2]");
        using var third = await depot.ListenAsync("orders", lastId: second.LastId);

        await depot.Database.ExecuteAsync("delete from orders where id = 5");
        await first.ExpectAsync("insert [4]", "update [2]", "delete [5]");
        await second.ExpectAsync("delete [5]");
        await third.ExpectAsync("delete [5]");
    }

    [Fact]
    public async Task A_replay_covers_every_tracked_table_of_the_grid()
    {
        await using var depot = await StartAsync(Depot.Grids);
        await depot.TrackAsync(["cities"]);
        var start = await IdAsync(depot, "cities");
        await depot.Database.ExecuteAsync("insert into cities values (40); delete from orders where id = 1");

        using var cities = await depot.ListenAsync("cities", lastId: start);
        Assert.Equal(["insert [40]", "update [10]"], new[] { await cities.NextAsync(), await cities.NextAsync() }.Order());
    }

    [Fact]
    public async Task An_id_that_cannot_be_replayed_gives_a_reset_and_a_working_stream()
    {
        await using var depot = await StartAsync(Orders);
        await depot.TrackAsync(["cities"]);
        var good = await IdAsync(depot);
        string[] damaged =
        [
            "0", "'; drop table orders --", ".", good[..^4], good + "." + good, (good[0] == 'A' ? "B" : "A") + good[1..], new('A', 5000),
            await IdAsync(depot, "cities"),
        ];
        foreach (var id in damaged)
            await ExpectResetAsync(depot, id);

        string[] gaps =
        [
            $"delete from orders where id = 1; commit; select {Log}_prune(0)",
            "truncate orders",
            "insert into orders select generate_series(100, 10200)",
            "update orders set note = 'x' where id < 7000; commit; update orders set note = 'y' where id < 7000; commit;"
                + "update orders set note = 'z' where id < 7000",
        ];
        foreach (var sql in gaps)
        {
            var id = await IdAsync(depot);
            foreach (var transaction in sql.Split("commit;"))
                await depot.Database.ExecuteAsync(transaction);
            await ExpectResetAsync(depot, id);
        }
    }

    [Fact]
    public async Task Another_tenants_writes_give_neither_an_event_nor_a_reset()
    {
        await using var depot = await StartAsync(Tenants);
        var start = await IdAsync(depot, "orders", Ann);
        using var orders = await depot.ListenAsync("orders", Ann);
        using var cities = await depot.ListenAsync("cities", Ann);

        // That is more transactions than a stream takes at once, and more keys than a notification holds.
        await depot.Database.ExecuteAsync("""
            do $$ begin for n in 100..700 loop
                insert into orders values (n, 20, 'b'); commit;
                delete from orders where id = n; commit;
            end loop; end $$
            """);
        await depot.Database.ExecuteAsync("insert into orders select generate_series(1000, 4000), 20, 'b'");
        await depot.Database.ExecuteAsync("update orders set tenant = 'b' where id = 3");
        await depot.Database.ExecuteAsync("insert into orders values (4, 10, 'a')");

        await orders.ExpectAsync("update", "insert [4]");
        await cities.ExpectAsync("update [30]", "update [10]");
        using var resumed = await depot.ListenAsync("orders", Ann, start);
        await resumed.ExpectAsync("update", "insert [4]");
    }

    [Fact]
    public async Task A_cell_that_was_too_large_for_the_log_hides_no_change_and_shows_no_key()
    {
        await using var depot = await StartAsync(Tenants);
        var tenant = new string('t', 1200);
        using var theirs = await depot.ListenAsync("orders", Tokens.For($"{{'tenant':'{tenant}'}}"));
        using var anns = await depot.ListenAsync("orders", Ann);

        await depot.Database.ExecuteAsync($"insert into orders values (4, 10, '{tenant}')");
        await theirs.ExpectAsync("insert [4]");
        await depot.Database.ExecuteAsync("delete from orders where id = 4");
        await theirs.ExpectAsync("delete");
        await anns.ExpectAsync("delete");
    }

    [Fact]
    public async Task A_stream_follows_its_table_into_and_out_of_tracking()
    {
        await using var depot = await Depot.StartAsync(Orders);
        using var orders = await depot.ListenAsync("orders");

        await depot.TrackAsync(["orders"]);
        await orders.ExpectAsync("reset");
        await IdAsync(depot, on: depot.Writer);
        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await orders.ExpectAsync("update [1]");

        await depot.Database.ExecuteAsync("alter table orders add extra int");
        await orders.ExpectAsync("reset");
        await depot.Database.ExecuteAsync("delete from orders where id = 3");
        await orders.ExpectAsync("delete [3]");

        // The writing instance still takes the table for tracked.
        await depot.TrackAsync(["orders"], removes: true);
        await orders.ExpectAsync("reset");
        await Depot.PatchAsync(depot.Writer, "2", new { note = "x" });
        await orders.ExpectAsync("update [2]");
    }

    [Fact]
    public async Task A_lost_connection_only_delays_events()
    {
        await using var depot = await StartAsync(Orders);
        using var orders = await depot.ListenAsync("orders");
        await depot.Database.ExecuteAsync("""
            select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid();
            delete from orders where id = 1
            """);
        await orders.ExpectAsync("delete [1]");
    }

    [Fact]
    public async Task A_log_that_may_miss_changes_gives_a_reset_with_each_heartbeat()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var depot = await Depot.StartAsync(Orders, "", services => services.AddSingleton<TimeProvider>(clock));
        await depot.TrackAsync(["orders"]);
        using var orders = await depot.ListenAsync("orders");

        await depot.Database.ExecuteAsync($"alter table {Log} force row level security");
        await orders.ExpectAsync("reset");
        clock.Advance(TimeSpan.FromSeconds(15));
        await orders.ExpectAsync("reset");

        await depot.Database.ExecuteAsync($"alter table {Log} no force row level security");
        await orders.ExpectAsync("reset");
        await depot.Database.ExecuteAsync("delete from orders where id = 1");
        await orders.ExpectAsync("delete [1]");
    }

    [Fact]
    public async Task A_log_of_format_version_1_still_gives_events_and_can_be_replaced_and_removed()
    {
        await using var depot = await Depot.StartAsync(Orders);
        await depot.Database.ExecuteAsync(Repository.Read("tests/GridApi.Tests/Events/change-log-version-1.sql"));
        var start = await IdAsync(depot);
        await depot.Database.ExecuteAsync("insert into orders values (4); update orders set note = 'x' where id = 1");
        await depot.Database.ExecuteAsync("delete from orders where id = 2");

        using var orders = await depot.ListenAsync("orders", lastId: start);
        await orders.ExpectAsync("insert [4]", "update [1]", "delete [2]");
        Assert.True((await depot.Listener.GetAsync("/api/v1/grids/orders"))["tracked"].GetBoolean());
        Assert.Equal([1], (await depot.Listener.FilterAsync("orders", new { field = "note", op = "eq", value = "x" })).Ids);
        await depot.Database.ExecuteAsync($"select {Log}_prune(0)");
        await ExpectResetAsync(depot, start);

        await depot.TrackAsync(["orders"]);
        await ExpectResetAsync(depot, start);
        await depot.TrackAsync(["orders"], removes: true);
        Assert.Empty(await depot.Database.ListAsync<string>("select proname::text from pg_proc where proname like 'gridapi%'"));
    }

    private static async Task<Depot> StartAsync(string members)
    {
        var depot = await Depot.StartAsync(members);
        await depot.TrackAsync(["orders"]);
        return depot;
    }

    /// <summary>The id with which a new stream begins.</summary>
    private static async Task<string> IdAsync(Depot depot, string grid = "orders", string? token = null, TestServer? on = null)
    {
        using var events = await EventReader.OpenAsync(on ?? depot.Listener, grid, token);
        Assert.StartsWith("id: ", await events.ReadBlockAsync());
        return events.LastId!;
    }

    private static async Task ExpectResetAsync(Depot depot, string id)
    {
        using var orders = await depot.ListenAsync("orders", lastId: id);
        await orders.ExpectAsync("reset");
        await depot.Database.ExecuteAsync("insert into orders values (99); delete from orders where id = 99");
        await orders.ExpectAsync("insert [99]", "delete [99]");
    }

    private static async Task RunAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
