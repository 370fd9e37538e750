using GridApi.Tests.Harness;

namespace GridApi.Tests.Errors;

public sealed class SlowQueryTests(SlowQueryTests.Data data) : IClassFixture<SlowQueryTests.Data>
{
    private const string Sleepers = "from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";

    [Fact]
    public async Task A_query_past_its_timeout_is_a_504_and_stops()
    {
        (await data.Server.QueryAsync("impatient")).AssertProblem(504, "timeout", null, "timeoutSeconds");

        await AssertRecoveredAsync();
    }

    [Fact]
    public async Task Hanging_up_stops_the_query()
    {
        using var hangUp = new CancellationTokenSource();
        var pending = data.Server.Http.GetAsync(TestServer.PathOf("slow", "rows"), hangUp.Token);
        await data.Database.UntilAsync($"exists (select {Sleepers})");

        await hangUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => pending);
        await AssertRecoveredAsync();
    }

    [Fact]
    public async Task A_lost_connection_is_a_503()
    {
        var pending = data.Server.QueryAsync("slow");
        await data.Database.UntilAsync($"exists (select {Sleepers})");

        await data.Database.ExecuteAsync($"select pg_terminate_backend(pid) {Sleepers}");

        (await pending).AssertProblem(503, "database_unavailable");
        await AssertRecoveredAsync();
    }

    private async Task AssertRecoveredAsync()
    {
        await data.Database.UntilAsync("""
            not exists (select from pg_stat_activity
                where datname = current_database() and backend_type = 'client backend' and state <> 'idle' and pid <> pg_backend_pid())
            """);
        Assert.Equal([1], (await data.Server.QueryAsync("quick")).Ids);
    }

    public sealed class Data() : ServedDatabase(
        "create view slow as select 1 as id from pg_sleep(600); create view quick as select 1 as id",
        """
        {"limits": {"timeoutSeconds": 600},
         "grids": {"quick": {}, "slow": {}, "impatient": {"table": "slow", "limits": {"timeoutSeconds": 0.3}}}}
        """);
}
