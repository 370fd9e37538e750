using System.Diagnostics;
using System.Net;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Replicas;
using GridApi.Server.Cluster;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Faults;

public sealed class OutageTests(OutageTests.OwnCluster cluster) : IClassFixture<OutageTests.OwnCluster>
{
    private const string Settings = """{"grids": {"notes": {"editable": true}}, "store": {"schema": "gridapi"}}""";

    [Fact]
    public async Task A_server_that_starts_before_its_database_serves_once_that_is_up()
    {
        await cluster.ResetAsync();
        await cluster.CrashAsync();
        await using var server = await TestServer.StartAsync(cluster.Connection, Settings);

        using var rejected = await server.Http.GetAsync(TestServer.PathOf("notes", "rows"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, rejected.StatusCode);
        Assert.NotNull(rejected.Headers.RetryAfter);
        (await server.GetAsync("/health/ready")).AssertProblem(503, "database_unavailable");
        Assert.Equal(200, (await server.GetAsync("/health/live")).Status);
        Assert.Equal(200, (await server.GetAsync("/openapi/v1.json")).Status);

        await cluster.StartAsync();

        await Eventually.TrueAsync(async () => (await server.GetAsync("/health/ready")).Status == 200);
        Assert.Equal([1], (await server.QueryAsync("notes")).Ids);
        var saved = await server.PostAsync(TestServer.PathOf("notes", "filters"), new { name = "first", filter = "id = 1" });
        Assert.Equal(201, saved.Status);
        using var events = await EventReader.OpenAsync(server, "notes");
        await server.InsertAsync("notes", new { id = 2 });
        await events.ExpectAsync("insert [2]");
    }

    [Fact]
    public async Task After_a_crash_no_read_fails_on_a_dead_connection()
    {
        await cluster.ResetAsync();
        await using var server = await TestServer.StartAsync(cluster.Connection, Settings);
        async Task<IEnumerable<int>> ReadAsync() =>
            (await Task.WhenAll(Enumerable.Range(0, 12).Select(turn =>
                server.GetAsync(TestServer.PathOf("notes", turn % 3 == 0 ? "filters" : "rows"))))).Select(reply => reply.Status).Distinct();
        Assert.Equal([200], await ReadAsync());

        await cluster.CrashAsync();
        await cluster.StartAsync();

        Assert.Equal([200], await ReadAsync());
    }

    [Fact]
    public async Task An_unlogged_table_that_a_backends_crash_emptied_has_a_count_of_zero()
    {
        await cluster.ResetAsync();
        await cluster.RunAsync("drop table notes; create unlogged table notes as select generate_series(1, 50) as id");
        await using var server = await TestServer.StartAsync(cluster.Connection, """{"grids": {"notes": {}}}""");
        var pastTheEnd = new { start = 100, end = 101, count = "exact" };
        Assert.Equal(50, (await server.QueryAsync("notes", pastTheEnd)).RowCount);

        await using (var victim = await cluster.OpenAsync())
        {
            using var backend = Process.GetProcessById(victim.ProcessID);
            backend.Kill();
            await Assert.ThrowsAnyAsync<NpgsqlException>(() => new NpgsqlCommand("select", victim).ExecuteNonQueryAsync());
        }

        await Eventually.TrueAsync(async () => await server.QueryAsync("notes") is { Status: 200, Rows: [] });
        Assert.Equal(0, (await server.QueryAsync("notes", pastTheEnd)).RowCount);
    }

    [Fact]
    public async Task A_read_whose_connection_dies_after_its_last_row_stands_and_frees_its_place_in_the_pool()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var pool = new Database(ConnectionSources.Create(database.ConnectionString + ";MaxPoolSize=1"));
        Task<int> ReadAsync() => pool.RunAsync(
            TimeSpan.FromSeconds(30),
            async session =>
            {
                session.HoldSnapshot();
                var backend = await session.ScalarAsync<int>(new("SELECT pg_backend_pid()"));
                Assert.True(await database.ScalarAsync<bool>("select pg_terminate_backend($1, 30000)", backend));
                return backend;
            },
            new());

        Assert.NotEqual(await ReadAsync(), await ReadAsync());
    }

    [Fact]
    public async Task A_batch_that_a_crash_interrupts_is_absent_and_is_not_repeated()
    {
        await cluster.ResetAsync();
        await using var server = await TestServer.StartAsync(cluster.Connection, Settings);
        await using var holder = await cluster.OpenAsync();
        await new NpgsqlCommand("begin; insert into notes values (3)", holder).ExecuteNonQueryAsync();
        var batch = server.ChangeAsync("notes", "{'action': 'insert', 'values': {'id': 2}}, {'action': 'insert', 'values': {'id': 3}}");
        await cluster.UntilWaitingAsync("transactionid");

        await cluster.CrashAsync();

        (await batch).AssertProblem(503, "database_unavailable");
        (await server.QueryAsync("notes")).AssertProblem(503, "database_unavailable");
        Assert.Equal(503, (await server.GetAsync("/health/ready")).Status);
        await cluster.StartAsync();
        Assert.Equal(200, (await server.GetAsync("/health/ready")).Status);
        Assert.Equal([1], (await server.QueryAsync("notes")).Ids);
    }

    [Fact]
    public async Task A_commit_that_is_not_confirmed_says_so()
    {
        await cluster.ResetAsync();
        await cluster.CrashAsync();
        await cluster.StartAsync("synchronous_standby_names=absent");
        await using var server = await TestServer.StartAsync(cluster.Connection, """{"grids": {"notes": {"editable": true}}}""");
        var insert = server.InsertAsync("notes", new { id = 2 });
        await cluster.UntilWaitingAsync("SyncRep");

        await cluster.CrashAsync();
        await cluster.StartAsync();

        (await insert).AssertProblem(503, "database_unavailable", null, "did not confirm the commit");
        Assert.Equal([1, 2], (await server.QueryAsync("notes")).Ids);
    }

    public sealed class OwnCluster : IAsyncLifetime
    {
        private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-outage-");
        private PrivateCluster cluster = null!;

        public string Connection => cluster.ConnectionString;

        public async ValueTask InitializeAsync() => cluster = await PrivateCluster.StartAsync(home.FullName, durable: false);

        public Task CrashAsync() => cluster.Programs.RunAsync("pg_ctl", "stop", "--mode=immediate", "--pgdata", cluster.DataDirectory);

        public Task StartAsync(params string[] settings) => cluster.Programs.StartAsync(
            cluster.DataDirectory, new NpgsqlConnectionStringBuilder(Connection).Port, ["fsync=off", .. settings]);

        public Task ResetAsync() =>
            RunAsync("drop table if exists notes; create table notes (id int primary key); insert into notes values (1)");

        public Task UntilWaitingAsync(string reason) =>
            Eventually.TrueAsync(async () => await RunAsync($"select 1 from pg_stat_activity where wait_event = '{reason}'") is not null);

        public async Task<NpgsqlConnection> OpenAsync()
        {
            var connection = new NpgsqlConnection(Connection + ";Pooling=false");
            await connection.OpenAsync();
            return connection;
        }

        public async ValueTask DisposeAsync()
        {
            await cluster.DisposeAsync();
            home.Delete(recursive: true);
        }

        public async Task<object?> RunAsync(string sql)
        {
            await using var connection = await OpenAsync();
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync();
        }
    }
}
