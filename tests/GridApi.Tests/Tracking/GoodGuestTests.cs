using GridApi.Core.Errors;
using GridApi.Postgres.Tracking;
using GridApi.Server.Commands;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Tracking;

/// <summary>The change log never gets in the way of the application whose table it follows.</summary>
public sealed class GoodGuestTests : IAsyncLifetime
{
    private const string Settings = """{"grids": {"notes": {"fields": {"secret": {"hidden": true}}}}}""";
    private static readonly string Log = ChangeLogFormat.NameFor("public", "notes");

    private TestDatabase database = null!;

    public async ValueTask InitializeAsync() => database = await TestDatabase.CreateBareAsync("""
        create type mood as enum ('good', 'bad');
        create table notes (id serial primary key, title text, mood mood, secret text, day date, score float8);
        insert into notes (title) values ('first')
        """);

    public ValueTask DisposeAsync() => database.DisposeAsync();

    [Theory]
    [InlineData("alter table notes drop title")]
    [InlineData("alter table notes rename title to heading")]
    [InlineData("alter table notes alter score type text")]
    [InlineData("drop type mood cascade")]
    [InlineData("alter table notes rename to old; create table notes (like old including all); insert into old default values")]
    [InlineData("alter schema public rename to other; set search_path = other")]
    [InlineData("drop table LOG")]
    [InlineData("create publication everything for all tables; select LOG_prune(0)")]
    [InlineData("set gridapi.rows_in_LOG = '10001'")]
    [InlineData("set default_transaction_isolation = serializable")]
    public async Task A_migration_and_the_writes_after_it_succeed(string migration)
    {
        await TrackAsync();
        await using var connection = await database.OpenAsync();
        await new NpgsqlCommand(migration.Replace("LOG", Log), connection).ExecuteNonQueryAsync();

        var writes = "insert into notes (id) values (70); update notes set day = current_date where id = 70; delete from notes where id = 70";
        Assert.Equal(3, await new NpgsqlCommand(writes, connection).ExecuteNonQueryAsync());
    }

    [Fact]
    public async Task A_writer_needs_no_right_to_the_log_and_goes_on_when_the_log_changes_owner()
    {
        var (owner, _) = await database.CreateRoleAsync();
        var (writer, asWriter) = await database.CreateRoleAsync();
        await database.ExecuteAsync($"alter table notes owner to {owner}; grant insert on notes to {writer}");
        await TrackAsync();
        await using var connection = new NpgsqlConnection(asWriter + ";Pooling=false");
        await connection.OpenAsync();

        await new NpgsqlCommand("insert into notes (id) values (70)", connection).ExecuteNonQueryAsync();
        await database.ExecuteAsync($"alter table {Log} owner to current_user");
        await new NpgsqlCommand("insert into notes (id) values (71)", connection).ExecuteNonQueryAsync();

        Assert.Equal(["70"], await database.ListAsync<string>($"select new[1] from {Log} where action = 'i'"));
        Assert.Equal(owner, await database.ScalarAsync<string>($"select proowner::regrole::text from pg_proc where proname = '{Log}'"));
    }

    [Fact]
    public async Task It_leaves_lastval_alone_and_takes_no_subtransaction_id()
    {
        await TrackAsync();
        await using var connection = await database.OpenAsync();

        var last = await new NpgsqlCommand("insert into notes default values; select lastval()", connection).ExecuteScalarAsync();

        Assert.Equal(2L, last);
        Assert.True(await database.ScalarAsync<bool>($"select xmin = xid::xid from {Log} where action = 'i'"));
    }

    [Fact]
    public async Task Cells_do_not_follow_the_writers_settings_and_hidden_or_large_ones_are_left_out()
    {
        await TrackAsync();

        await database.ExecuteAsync("""
            set datestyle = 'SQL, DMY'; set extra_float_digits = -5;
            insert into notes values (70, (select string_agg(md5(i::text), '') from generate_series(1, 99) i), 'bad', 'x', '2024-03-04', 0.1234567890123456)
            """);

        var cells = await database.ScalarAsync<string[]>($"select new from {Log} where action = 'i'");
        Assert.Equal(["70", "\u0001", "bad", "2024-03-04", "0.1234567890123456"], cells);
    }

    [Fact]
    public async Task A_bulk_write_leaves_one_entry()
    {
        await TrackAsync();

        await database.ExecuteAsync($"insert into notes (title) select 'x' from generate_series(1, {ChangeLogFunctions.MaxRowsPerTransaction + 50})");

        Assert.Equal(["r", "r"], await database.ListAsync<string>($"select action::text from {Log}"));
    }

    [Fact]
    public async Task Writes_alone_keep_the_log_bounded()
    {
        await TrackAsync();
        await database.ExecuteAsync($"insert into {Log} (xid, action) select '3', 'r' from generate_series(1, {ChangeLogFunctions.KeptEntries})");

        // About one write in two thousand prunes.
        for (var tries = 0; !await database.ScalarAsync<bool>($"select exists (select from {Log} where action = 'p')"); tries++)
        {
            Assert.True(tries < 20, "The log was never pruned.");
            await database.ExecuteAsync("insert into notes (title) select 'x' from generate_series(1, 2000)");
        }

        Assert.InRange(await database.ScalarAsync<long>($"select count(*) from {Log}"), 1, ChangeLogFunctions.KeptEntries);
    }

    [Fact]
    public async Task A_pruner_does_not_wait_for_another()
    {
        await TrackAsync();
        await database.ExecuteAsync("update notes set title = 'second'");
        await using var first = await database.OpenAsync();
        await new NpgsqlCommand($"begin; select {Log}_prune(0)", first).ExecuteNonQueryAsync();

        await database.ExecuteAsync($"set lock_timeout = '5s'; select {Log}_prune(0); insert into notes default values");

        Assert.Equal(3, await database.ScalarAsync<long>($"select count(*) from {Log}"));
    }

    [Fact]
    public async Task Only_the_serving_role_reads_the_log_and_only_while_it_can_read_every_row()
    {
        var (server, asServer) = await database.CreateRoleAsync();
        var (other, _) = await database.CreateRoleAsync();
        await database.ExecuteAsync($"grant select on notes to {server}; alter default privileges grant all on tables to {other}, public");
        await database.ExecuteAsync(await TrackCommand.WriteAsync(["notes"], asServer, Settings, removes: false, default));
        Task<long> CountAsAsync(string role) => database.ScalarAsync<long>($"set role {role}; select count(*) from {Log}");

        Assert.Equal(1, await CountAsAsync(server));
        Assert.Equal("42501", (await Assert.ThrowsAsync<PostgresException>(() => CountAsAsync(other))).SqlState);
        await database.ExecuteAsync("alter table notes enable row level security");
        Assert.Equal(0, await CountAsAsync(server));
    }

    [Fact]
    public async Task Another_table_cannot_write_to_the_log_through_its_function()
    {
        await TrackAsync();

        await database.ExecuteAsync($"""
            create table copy (like notes); create trigger t after insert on copy for each row execute function {Log}();
            insert into copy (id) values (1)
            """);

        Assert.Equal(1, await database.ScalarAsync<long>($"select count(*) from {Log}"));
    }

    [Fact]
    public async Task The_server_finds_the_log_never_serves_it_and_sees_it_removed_whole()
    {
        const string Objects = "select (select count(*) from pg_class) + (select count(*) from pg_proc) + (select count(*) from pg_trigger)";
        var before = await database.ScalarAsync<long>(Objects);
        await TrackAsync();
        await TrackAsync();
        await using (var server = await TestServer.StartAsync(database))
        {
            Assert.True((await server.GetAsync(TestServer.PathOf("notes")))["tracked"].GetBoolean());
            Assert.Single((await server.GetAsync("/api/v1/grids"))["grids"].EnumerateArray());
        }

        await TrackAsync(removes: true);

        Assert.Equal(before, await database.ScalarAsync<long>(Objects));
        await using var after = await TestServer.StartAsync(database);
        Assert.False((await after.GetAsync(TestServer.PathOf("notes")))["tracked"].GetBoolean());
    }

    [Theory]
    [InlineData("create view v as table notes", "v", "is a view")]
    [InlineData("create table child () inherits (notes)", "notes", "child tables")]
    [InlineData("select", "nodes", "notes")]
    public async Task A_grid_that_cannot_be_tracked_is_named_with_the_reason(string sql, string grid, string reason)
    {
        await database.ExecuteAsync(sql);

        var error = await Assert.ThrowsAsync<SetupException>(() => TrackCommand.WriteAsync([grid], database.ConnectionString, null, false, default));

        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
    }

    private async Task TrackAsync(bool removes = false) =>
        await database.ExecuteAsync(await TrackCommand.WriteAsync(["notes"], database.ConnectionString, Settings, removes, default));
}
