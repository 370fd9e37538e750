using System.Net;
using System.Net.Http.Json;
using GridApi.Postgres.Tracking;
using GridApi.Tests.Access;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Pooling;
using Npgsql;

namespace GridApi.Tests.Replicas;

public sealed class StandbyTests(Replicated set) : IClassFixture<Replicated>
{
    private const string Header = "GridApi-Position";

    [Fact]
    public async Task Reads_spread_over_the_standbys_and_outlive_one()
    {
        await using var server = await set.ServeAsync(set.First, set.Primary, set.Second);
        await server.UntilOnAsync(set.First);
        await server.UntilOnAsync(set.Second);
        Assert.Equal(set.Primary.Port, (await server.ReadAsync("exact")).Port);

        var stopping = set.Second.StopAsync();
        try
        {
            while (!stopping.IsCompleted)
                await server.ReadAsync();
            for (var read = 0; read < 4; read++)
                Assert.Equal(set.First.Port, (await server.ReadAsync()).Port);
        }
        finally
        {
            await stopping;
            await set.Second.StartAsync();
        }

        await server.UntilOnAsync(set.Second);
    }

    [Fact]
    public async Task A_standby_that_lags_is_left_out_but_an_idle_primary_is_no_lag()
    {
        await using var server = await set.ServeAsync(set.First, set.Primary);
        await server.UntilOnAsync(set.First, "fresh");
        await using (await set.First.PauseAsync())
        {
            await set.Primary.AskAsync("update items set name = 'outside' where id = 1");
            await server.UntilOnAsync(set.Primary, "fresh");
            Assert.Equal("outside", (await server.ReadAsync("fresh")).Name);
            Assert.Equal(set.First.Port, (await server.ReadAsync()).Port);
        }

        await set.First.UntilAsync("now() - pg_last_xact_replay_timestamp() > '2 s'");
        await server.UntilOnAsync(set.First, "fresh");
    }

    [Fact]
    public async Task A_standby_without_its_stream_is_left_out()
    {
        await using var server = await set.ServeAsync(set.First, set.Primary);
        await server.UntilOnAsync(set.First, "fresh");
        await using (await set.First.WithAsync("primary_conninfo", ""))
            await server.UntilOnAsync(set.Primary, "fresh");
        await server.UntilOnAsync(set.First, "fresh");
    }

    [Fact]
    public async Task A_client_reads_its_write_on_the_same_instance_and_with_the_token_on_another()
    {
        await using var writer = await set.ServeAsync(set.First, set.Primary);
        await using var other = await set.ServeAsync(set.First, set.Primary);
        await Task.WhenAll(writer.UntilOnAsync(set.First), other.UntilOnAsync(set.First));
        await using (await set.First.PauseAsync())
        {
            using var reply = await writer.Http.PatchAsJsonAsync(TestServer.PathOf("items", "rows/1"), new { name = "own" });

            Assert.Equal((set.Primary.Port, "own"), await writer.ReadAsync());
            Assert.NotEqual("own", (await other.ReadAsync()).Name);
            other.Http.DefaultRequestHeaders.Add(Header, reply.Headers.GetValues(Header));
            Assert.Equal((set.Primary.Port, "own"), await other.ReadAsync());
        }

        await Task.WhenAll(writer.UntilOnAsync(set.First), other.UntilOnAsync(set.First));
        Assert.Equal("own", (await other.ReadAsync()).Name);
        writer.Http.DefaultRequestHeaders.Add(Header, "0/16B3748");
        (await writer.QueryAsync("items")).AssertInvalid(null, Header);
    }

    [Fact]
    public async Task Events_and_saved_filters_use_the_primary_and_an_event_gives_a_token()
    {
        await using var writer = await set.ServeAsync(set.Primary);
        await using var listener = await set.ServeAsync(set.First, set.Primary);
        await using var other = await set.ServeAsync(set.First, set.Primary);
        using var events = await EventReader.OpenAsync(listener, "items");
        await Task.WhenAll(listener.UntilOnAsync(set.First), other.UntilOnAsync(set.First));
        await using var pause = await set.First.PauseAsync();

        await writer.PatchAsync("items", 1, new { name = "announced" });

        var data = Json.Parse((await events.ReadBlockAsync()).Split("data: ")[1]);
        Json.AssertEqual("[1]", data.GetProperty("keys"));
        Assert.Equal("announced", (await listener.ReadAsync()).Name);
        other.Http.DefaultRequestHeaders.Add(Header, data.GetProperty("position").GetString());
        Assert.Equal("announced", (await other.ReadAsync()).Name);
        var saved = await listener.PostAsync(TestServer.PathOf("items", "filters"), new { name = "Two", filter = "id = 2" });
        Assert.Equal([2], (await other.FilterAsync("items", new { saved = saved["id"] })).Ids);
    }

    [Fact]
    public async Task A_standby_alone_gives_and_replays_the_events_of_a_tracked_table()
    {
        await set.Primary.AskAsync("create table logged (id int primary key)");
        await set.Primary.AskAsync(new ChangeLogScript("public", "logged").Install(["id"], null));
        await set.CatchUpAsync(set.First);
        await using var server = await TestServer.StartAsync(set.First.ConnectionString, """{"grids": {"logged": {}}}""");
        using var events = await EventReader.OpenAsync(server, "logged");
        await using var slow = new NpgsqlConnection(set.Primary.ConnectionString + ";Pooling=false");
        await slow.OpenAsync();

        await new NpgsqlCommand("begin; insert into logged values (1)", slow).ExecuteNonQueryAsync();
        await set.Primary.AskAsync("insert into logged values (2)");
        await events.ExpectAsync("insert [2]");
        var id = events.LastId;
        await new NpgsqlCommand("commit", slow).ExecuteNonQueryAsync();
        await events.ExpectAsync("insert [1]");

        using var resumed = await EventReader.OpenAsync(server, "logged", lastId: id);
        await resumed.ExpectAsync("insert [1]");
    }

    [Fact]
    public async Task A_recovery_conflict_after_the_rows_were_read_is_answered_by_the_primary()
    {
        await using var server = await set.ServeAsync(set.First, set.Primary);
        await server.UntilOnAsync(set.First);
        await using var impatience = await set.First.WithAsync("max_standby_streaming_delay", "100ms");
        var pending = server.QueryAsync("stalling", new { filter = "id > 10", limit = 2, count = "exact" });
        await set.First.UntilAsync("exists (select from pg_stat_activity where wait_event = 'PgSleep' and query like 'SELECT count%')");

        await set.Primary.AskAsync("begin; lock table items; update items set name = name where id = 2; commit");

        var reply = await pending;
        Assert.Equal([11, 12], reply.Ids);
        Assert.Equal((4990, set.Primary.Port), (reply.RowCount, reply.Column("port")[0].GetInt32()));
    }

    [Fact]
    public async Task A_standby_gives_each_caller_its_own_rows_on_one_connection()
    {
        await set.Primary.AskAsync(SupabaseRoles.Sql + """
            create table owned as select i as id, case when i % 3 = 0 then 'bob' else 'ann' end as name from generate_series(1, 300) i;
            alter table owned add primary key (id), enable row level security;
            create policy own on owned using (auth.uid() = name);
            create view own with (security_invoker) as select *, inet_server_port() as port from owned;
            grant select on owned, own to authenticated;
            """);
        await set.CatchUpAsync(set.First);
        var hosts = $"{set.Primary.ConnectionString};Host=127.0.0.1:{set.First.Port},127.0.0.1:{set.Primary.Port}";
        await using var server = await TestServer.StartAsync(SupabaseRoles.Connection(hosts), $$"""
            {"grids": {"own": {"key": "id"} }, "limits": {"replicaLagSeconds": 600}, {{SupabaseRoles.Auth("{'role': 'authenticated'}")}} }
            """);
        await server.As("{}").UntilOnAsync(set.First, "own");

        // There are enough rounds for the statements to be prepared.
        for (var round = 0; round < 15; round++)
        {
            foreach (var (name, count) in new[] { ("ann", 200), ("bob", 100) })
            {
                var caller = server.As($"{{'sub': '{name}'}}");
                Assert.Equal((set.First.Port, name), await caller.ReadAsync("own"));
                Assert.Equal(count, (await caller.QueryAsync("own", new { limit = 1, count = "exact", staleSeconds = 600 })).RowCount);
            }

            Assert.Empty((await server.As("{'sub': null}").QueryAsync("own")).Rows);
        }
    }

    [Fact]
    public async Task An_internal_error_is_not_tried_on_another_host()
    {
        await using var server = await set.ServeAsync(set.First, set.Primary);
        await server.UntilOnAsync(set.First);
        using var reply = await server.Http.GetAsync(TestServer.PathOf("breaking", "rows"));
        Assert.NotEqual(HttpStatusCode.OK, reply.StatusCode);
    }

    [Fact]
    public async Task Positions_and_counts_are_kept_on_a_standby_until_it_replays_a_commit()
    {
        await using var server = await set.ServeAsync([set.First.Port], """{"grids": {"items": {}}}""");
        Task<Reply> JumpAsync() => server.QueryAsync("items", new { start = 2100, limit = 1, count = "exact" });
        await using var early = new NpgsqlConnection(set.Primary.ConnectionString + ";Pooling=false");
        await early.OpenAsync();
        await using var write = new NpgsqlCommand("begin; insert into items values (0, 'early')", early);
        await write.ExecuteNonQueryAsync();

        // With an older transaction open and a newer one committed, the first one's commit need not change a standby's snapshot.
        await set.Primary.AskAsync("update items set name = 'later' where id = 2");
        await set.CatchUpAsync(set.First);
        await Replicated.UntilAsync(async () => (await JumpAsync()).Strategy == "bookmarks");
        var before = await JumpAsync();
        write.CommandText = "commit";
        await write.ExecuteNonQueryAsync();
        await set.CatchUpAsync(set.First);
        Reply[] after = [await JumpAsync(), await JumpAsync(), await JumpAsync()];
        await set.Primary.AskAsync("delete from items where id = 0");
        await set.CatchUpAsync(set.First);

        Assert.Equal((2101, 5000), (before.Ids[0], before.RowCount));
        Assert.All(after, reply => Assert.Equal((2100, 5001), (reply.Ids[0], reply.RowCount)));
    }

    [Fact]
    public async Task Statements_are_prepared_on_a_direct_primary_but_not_through_a_standbys_pooler()
    {
        await using var pooler = await PgBouncer.StartAsync(set.First.ConnectionString);
        const string Settings = """{"grids": {"placed": {"key": "id"}, "prepared": {"limits": {"replicaLagSeconds": 0}}}}""";
        await using var server = await set.ServeAsync([set.Primary.Port, pooler.Port], Settings);
        await server.UntilOnAsync(set.First);

        await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => server.ReadAsync()));

        await Replicated.UntilAsync(async () => (await server.QueryAsync("prepared")).Rows.Length > 0);
        Assert.Equal(0, await pooler.CountPreparedAsync());
    }
}
