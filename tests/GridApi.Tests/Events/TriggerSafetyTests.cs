using GridApi.Server.Cluster;
using GridApi.Server.Commands;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Events;

/// <summary>Whatever becomes of a table, its triggers let the application's writes through.</summary>
public sealed class TriggerSafetyTests
{
    [Fact]
    public async Task Triggers_that_the_first_release_installed_still_give_events_and_can_be_replaced()
    {
        await using var depot = await Depot.StartAsync();
        await depot.Database.ExecuteAsync(Repository.Read("tests/GridApi.Tests/Events/first-release-trigger.sql"));
        using var orders = await depot.ListenAsync("orders");
        using var cities = await depot.ListenAsync("cities");

        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await depot.Database.ExecuteAsync("insert into orders values (4, 20), (5, 20); delete from orders where id = 3");
        await orders.ExpectAsync("update [1]", "insert [4,5]", "delete [3]");
        await cities.ExpectAsync("update [10]", "update [20]", "update [30]");

        await depot.AddTriggerAsync("orders");
        await depot.Database.ExecuteAsync("delete from orders where id = 4; truncate orders");
        await orders.ExpectAsync("delete [4]", "reset");
    }

    [Fact]
    public async Task A_row_filter_may_read_a_generated_column_that_is_virtual_where_the_version_has_those()
    {
        await using var depot = await Depot.StartAsync(
            """ "grids": { "t": { "rowFilter": { "field": "twice", "op": "gt", "value": 2 } } } """,
            """
            do $$ begin execute format(
                'create table t (id int primary key, n int, twice int generated always as (n * 2) %s)',
                case when current_setting('server_version_num')::int >= 180000 then 'virtual' else 'stored' end); end $$;
            """);
        await depot.AddTriggerAsync("t");
        using var events = await depot.ListenAsync("t");

        await depot.Database.ExecuteAsync("insert into t values (1, 1), (2, 2)");
        await events.ExpectAsync("insert [2]");
        await depot.Database.ExecuteAsync("delete from t where id = 2");
        await events.ExpectAsync("delete");
    }

    [Fact]
    public async Task A_partitioned_table_reports_its_rows_even_from_a_foreign_partition_that_comes_later()
    {
        await using var depot = await Depot.StartAsync(
            """ "grids": { "t": { "key": "id", "editable": true } } """,
            """
            create table t (id int, note text) partition by range (id);
            create table near partition of t for values from (0) to (1000);
            insert into t values (1, '');
            """);
        await depot.AddTriggerAsync("t");
        await depot.AddTriggerAsync("t");
        await AddForeignTableAsync(depot, "partition of t for values from (1000) to (2000)");
        using var events = await depot.ListenAsync("t");

        Assert.Equal(200, (await Depot.PatchAsync(depot.Writer, "1", new { note = "own" }, "t")).Status);
        await depot.Database.ExecuteAsync("insert into t values (1001); insert into near values (2)");
        await depot.Database.ExecuteAsync("update t set note = 'x' where id = 1001; delete from t where id = 1001");
        await events.ExpectAsync("update [1]", "insert [1001]", "insert [2]", "update [1001]", "delete [1001]");

        await depot.Database.ExecuteAsync("insert into t select generate_series(10, 900)");
        await depot.Database.ExecuteAsync("delete from t where id = 2");
        await events.ExpectAsync("reset", "delete [2]");
        await depot.Database.ExecuteAsync("alter table t detach partition near; insert into near values (3); drop table t");
    }

    [Fact]
    public async Task A_parent_of_inheriting_tables_sends_resets()
    {
        await using var depot = await Depot.StartAsync("", "create table t (id int, note text);");
        await AddForeignTableAsync(depot, "() inherits (t)");
        await depot.Database.ExecuteAsync("insert into far values (1)");
        await depot.AddTriggerAsync("t");
        using var events = await depot.ListenAsync("t");

        await depot.Database.ExecuteAsync("update t set note = 'x'");

        await events.ExpectAsync("reset");
        Assert.Equal("x", await depot.Database.ScalarAsync<string>("select note from remote"));
    }

    [Fact]
    public async Task Huge_keys_changed_columns_temporary_names_and_missing_rights_stop_no_write()
    {
        await using var depot = await Depot.StartAsync(
            """ "grids": { "t": { "key": "code" }, "dated": {} } """,
            "create table t (code text); create table dated (id money primary key);");
        var (role, _) = await depot.Database.CreateRoleAsync();
        await depot.AddTriggerAsync("t");
        await depot.AddTriggerAsync("dated");
        using var events = await depot.ListenAsync("t");
        using var dated = await depot.ListenAsync("dated");

        await depot.Database.ExecuteAsync("insert into t values (repeat('é', 1000000))");
        await depot.Database.ExecuteAsync("create temp table jsonb (); set search_path = ''; insert into public.t values ('a')");
        await depot.Database.ExecuteAsync($"grant insert on t to {role}; set role {role}; insert into t values ('b')");
        await events.ExpectAsync("reset", "insert [\"a\"]", "insert [\"b\"]");

        await depot.Database.ExecuteAsync("alter table dated alter id type date using null; insert into dated values ('2024-05-01')");
        await dated.ExpectAsync("reset");

        await depot.Database.ExecuteAsync(
            $"revoke execute on function pg_notify from public; set role {role}; insert into t values ('c')");
        await depot.Database.ExecuteAsync("alter table t rename code to name; insert into t values ('d')");
        await events.ExpectAsync("reset");
        Assert.Equal(5, await depot.Database.ScalarAsync<long>("select count(*) from t"));
    }

    [Fact]
    public async Task Under_two_phase_commit_only_sessions_that_ask_for_it_notify()
    {
        var ct = TestContext.Current.CancellationToken;
        var home = Directory.CreateTempSubdirectory("gridapi-tests-");
        try
        {
            await using (var first = await PrivateCluster.StartAsync(home.FullName, durable: false, ct))
            {
                await RunAsync(first, "create table t (id int primary key)");
                await RunAsync(first, "alter system set max_prepared_transactions = 2");
            }

            await using var cluster = await PrivateCluster.StartAsync(home.FullName, durable: false, ct);
            await RunAsync(cluster, await TriggerCommand.WriteAsync("t", cluster.ConnectionString, null, ct));
            await using var server = await TestServer.StartAsync(cluster.ConnectionString);
            using var events = await EventReader.OpenAsync(server, "t");

            await RunAsync(cluster, "begin; insert into t values (1); prepare transaction 'a'");
            await RunAsync(cluster, "commit prepared 'a'");
            await RunAsync(cluster, "set gridapi.events = on; insert into t values (2)");

            await events.ExpectAsync("insert [2]");
            Assert.Equal([1, 2], (await server.QueryAsync("t")).Ids);
        }
        finally
        {
            home.Delete(recursive: true);
        }
    }

    private static async Task RunAsync(PrivateCluster cluster, string sql)
    {
        await using var source = NpgsqlDataSource.Create(cluster.ConnectionString);
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Adds the foreign table <c>far</c>, whose rows are in the same database's table <c>remote</c>.</summary>
    private static Task AddForeignTableAsync(Depot depot, string definition)
    {
        var own = new NpgsqlConnectionStringBuilder(depot.Database.ConnectionString);
        return depot.Database.ExecuteAsync($"""
            create extension postgres_fdw;
            create server itself foreign data wrapper postgres_fdw options (host '{own.Host}', port '{own.Port}', dbname '{own.Database}');
            create user mapping for current_user server itself options (user '{own.Username}', password '{own.Password}');
            create table remote (id int, note text);
            create foreign table far {definition} server itself options (table_name 'remote');
            """);
    }
}
