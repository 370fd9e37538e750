using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

/// <summary>Writes that return no row, because a trigger or a rule did the work or declined it, and rows that leave their view.</summary>
[Collection(nameof(Ledger))]
public sealed class RedirectedWriteTests(Ledger ledger)
{
    private TestServer Server => ledger.Server;

    [Theory]
    [InlineData("soft", "soft", 1)]
    [InlineData("soft_live", "soft", 2)]
    [InlineData("ruled", "ruled", 1)]
    [InlineData("over_rule", "ruled", 2)]
    [InlineData("returning", "returning", 1)]
    public async Task A_soft_delete_is_kept(string grid, string table, int id)
    {
        Assert.Equal(204, (await Server.DeleteAsync(grid, id)).Status);
        Assert.True(await ledger.Database.ScalarAsync<bool>($"select gone from \"{table}\" where id = {id}"));
    }

    [Fact]
    public async Task An_event_says_what_became_of_the_row()
    {
        using var kept = await EventReader.OpenAsync(Server, "soft");
        using var left = await EventReader.OpenAsync(Server, "live");

        await Server.DeleteAsync("soft", 3);
        await Server.PatchAsync("live", 5, "{'gone': true}");

        await kept.ExpectAsync("update [3]");
        await left.ExpectAsync("delete [5]");
    }

    [Theory]
    [InlineData("stubborn")]
    [InlineData("over_stubborn")]
    public async Task A_write_that_a_trigger_logs_and_declines_is_forbidden(string grid)
    {
        (await Server.DeleteAsync(grid, 1)).AssertProblem(403, "forbidden");
        (await Server.PatchAsync(grid, 1, "{'n': 2}")).AssertProblem(403, "forbidden");
        (await Server.InsertAsync(grid, "{'n': 1}")).AssertProblem(403, "forbidden");
        (await Server.InsertAsync(grid, "{'id': 1, 'n': 1}")).AssertProblem(403, "forbidden");
        (await Server.InsertAsync(grid, "{'id': 50}")).AssertProblem(403, "forbidden");
        Assert.Empty(await ledger.Database.ListAsync<string>("table attempts"));
    }

    [Fact]
    public async Task An_insert_that_is_routed_to_a_child_answers_with_its_row()
    {
        const string Insert = "{'action': 'insert', 'values': {'note': 'same'}}";

        Assert.Equal("sent", (await Server.InsertAsync("logs", "{'id': 100, 'note': 'Sent'}"))["note"].GetString());
        Assert.Equal([1, 2], (await Server.ChangeAsync("logs", $"{Insert}, {Insert}")).Ids);
        Assert.Equal(3, (await Server.InsertAsync("logs", "{'note': 'Lowered'}"))["id"].GetInt32());
        (await Server.InsertAsync("logs", "{'id': 100, 'note': 'again'}")).AssertProblem(403, "forbidden");
        Assert.Equal([1, 2, 3, 100], await ledger.Database.ListAsync<int>("select id from logs_now order by 1"));
    }

    [Fact]
    public async Task An_insert_that_is_routed_out_of_the_grid_is_kept_unless_a_row_filter_must_see_it()
    {
        var routed = await Server.InsertAsync("inbox", "{'id': 1, 'n': 7}");

        Json.AssertEqual("""{"id": 1, "n": 7, "_version": null}""", routed.Body);
        (await Server.InsertAsync("my_inbox", "{'id': 2, 'n': -1}")).AssertProblem(403, "forbidden");
        Assert.Equal([1], await ledger.Database.ListAsync<int>("select id from queue"));
    }

    [Theory]
    [InlineData("by_rules", 10)]
    [InlineData("by_triggers", 20)]
    public async Task A_view_is_written_by_rules_or_triggers_that_return_no_key(string grid, int n)
    {
        var id = (await Server.InsertAsync(grid, new { n }))["id"].GetInt32();

        Assert.Equal(n + 1, (await Server.PatchAsync(grid, id, new { n = n + 1 }))["n"].GetInt32());
        Assert.Equal(n + 1, await ledger.Database.ScalarAsync<int>($"select n from base where id = {id}"));
        Assert.Equal(204, (await Server.DeleteAsync(grid, id)).Status);
        Assert.Empty(await ledger.Database.ListAsync<int>($"select n from base where id = {id}"));
    }

    [Fact]
    public async Task An_update_that_is_suppressed_as_redundant_succeeds() =>
        Assert.Equal("01:00:00", (await Server.PatchAsync("calm", 1, "{'wait': '60 minutes'}"))["wait"].GetString());

    [Fact]
    public async Task A_row_may_leave_its_view_but_not_its_row_filter()
    {
        var left = await Server.PatchAsync("live", 1, "{'gone': true}");

        Json.AssertEqual("""{"id": 1, "n": 1, "gone": true, "_version": null}""", left.Body);
        Assert.Equal(200, (await Server.PatchAsync("mine", 2, "{'gone': true}")).Status);
        (await Server.PatchAsync("mine", 3, "{'gone': true, 'n': 5}")).AssertProblem(403, "forbidden");
        (await Server.PatchAsync("mine", 3, "{'n': 5}")).AssertProblem(403, "forbidden");
        Assert.Equal([1, 2], await ledger.Database.ListAsync<int>("select id from things where gone and id < 5 order by 1"));
        Assert.Equal(201, (await Server.InsertAsync("live", "{'id': 20, 'gone': true}")).Status);
    }

    [Theory]
    [InlineData("grant select, delete on t to {0}")]
    [InlineData("""
        grant all on t to {0}; alter table t enable row level security;
        create policy reads on t for select using (true); create policy deletes on t for delete using (id < 3)
        """)]
    public async Task A_delete_needs_no_right_to_update_and_still_honours_its_version(string rights)
    {
        await using var database = await TestDatabase.CreateBareAsync(
            "create table t (id int primary key, n int); insert into t values (1, 1), (2, 2)");
        var (role, connection) = await database.CreateRoleAsync();
        await database.ExecuteAsync(rights.Replace("{0}", role, StringComparison.Ordinal));
        await using var server = await TestServer.StartAsync(connection, Writes.Quoted("{'grids': {'t': {'editable': true}}}"));

        Assert.Equal(204, (await server.DeleteAsync("t", 1)).Status);
        (await server.PatchAsync("t", 2, "{'n': 5}")).AssertProblem(403, "forbidden");

        var version = (await server.RowAsync("t", 2)).Version();
        var delete = await DeleteDuringUpdateAsync(
            database, () => server.ChangeAsync("t", $"{{'action': 'delete', 'key': 2, 'version': '{version}'}}"));

        delete.AssertProblem(409, "conflict");
        Assert.Equal([3], await database.ListAsync<int>("select n from t"));
    }

    [Fact]
    public async Task Without_a_lock_anothers_change_does_not_pass_for_a_soft_delete()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table t (id int primary key, n int, gone bool default false); insert into t values (1), (2);
            create function soften() returns trigger language plpgsql security definer as $$ begin
                update t set gone = true where id = old.id; return null; end $$;
            create trigger soften before delete on t for each row execute function soften();
            grant select, delete on t to public
            """);
        var (_, connection) = await database.CreateRoleAsync();
        await using var server = await TestServer.StartAsync(connection, Writes.Quoted("{'grids': {'t': {'editable': true}}}"));

        Assert.Equal(204, (await server.DeleteAsync("t", 1)).Status);
        (await DeleteDuringUpdateAsync(database, () => server.DeleteAsync("t", 2))).AssertProblem(409, "conflict");
        Assert.Equal([1], await database.ListAsync<int>("select id from t where gone"));
    }

    [Fact]
    public async Task A_delete_that_row_security_declines_is_forbidden()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table t (id int primary key); insert into t values (1);
            grant all on t to public; alter table t enable row level security; create policy reads on t for select using (true)
            """);
        var (_, connection) = await database.CreateRoleAsync();
        await using var server = await TestServer.StartAsync(connection, Writes.Quoted("{'grids': {'t': {'editable': true}}}"));

        (await server.DeleteAsync("t", 1)).AssertProblem(403, "forbidden");
    }

    private static async Task<Reply> DeleteDuringUpdateAsync(TestDatabase database, Func<Task<Reply>> delete)
    {
        await using var other = await database.OpenAsync();
        await using var change = new Npgsql.NpgsqlCommand("begin; update t set n = 3", other);
        await change.ExecuteNonQueryAsync();
        var reply = delete();
        await database.UntilAsync("exists (select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock')");
        change.CommandText = "commit";
        await change.ExecuteNonQueryAsync();
        return await reply;
    }
}
