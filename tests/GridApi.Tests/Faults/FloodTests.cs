using System.Net;
using GridApi.AspNetCore.Runtime;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Replicas;
using GridApi.Tests.Access;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Faults;

/// <summary>Requests for the table <c>held</c> run until a test lets go of its lock.</summary>
public sealed class FloodTests : IAsyncLifetime
{
    private TestDatabase database = null!;
    private NpgsqlConnection holder = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateBareAsync("create table held as select 1 as id; create table free as select 2 as id");
        holder = await database.OpenAsync();
        await using var command = new NpgsqlCommand("begin; lock held", holder);
        await command.ExecuteNonQueryAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await holder.DisposeAsync();
        await database.DisposeAsync();
    }

    [Fact]
    public async Task Past_the_pool_and_the_queue_comes_a_429_while_health_and_streams_answer()
    {
        await using var server = await TestServer.StartAsync(database.ConnectionString + ";MaxPoolSize=2", """{"limits": {"queue": 3}}""");
        var admitted = Task.WhenAll(Enumerable.Range(0, 5).Select(_ => server.QueryAsync("held")));
        await UntilAsync(server, running: 2, waiting: 3);

        using var rejected = await server.Http.GetAsync(TestServer.PathOf("free", "rows"));

        Assert.Equal(HttpStatusCode.TooManyRequests, rejected.StatusCode);
        Assert.NotNull(rejected.Headers.RetryAfter);
        Assert.Equal(200, (await server.GetAsync("/health/ready")).Status);
        using var events = await EventReader.OpenAsync(server, "free");
        await holder.CloseAsync();
        Assert.All(await admitted, reply => Assert.Equal([1], reply.Ids));
    }

    [Fact]
    public async Task The_time_limit_ends_a_wait_in_the_queue()
    {
        await using var server = await TestServer.StartAsync(
            database, """{"limits": {"concurrency": 1}, "grids": {"held": {}, "free": {"limits": {"timeoutSeconds": 0.2}}}}""");
        var running = server.QueryAsync("held");
        await UntilAsync(server, running: 1, waiting: 0);

        (await server.QueryAsync("free")).AssertProblem(504, "timeout", null, "waited");

        await holder.CloseAsync();
        Assert.Equal([1], (await running).Ids);
    }

    [Fact]
    public async Task Time_in_the_queue_is_taken_from_a_statement()
    {
        await using var pool = new Database(ConnectionSources.Create(database.ConnectionString));
        var request = new QueryContext { QueueTime = TimeSpan.FromMinutes(50) };

        var left = await pool.RunAsync(
            TimeSpan.FromMinutes(60), session => session.ScalarAsync<int>(new(
                "SELECT setting::int FROM pg_settings WHERE name = 'statement_timeout'")), request);

        Assert.InRange(left, 1, 600_000);
    }

    [Theory]
    [InlineData("export", """{"limits": {"concurrency": 4, "queue": 4}}""")]
    [InlineData("query", """{"grids": {"free": {}, "held": {"limits": {"concurrency": 1, "queue": 1}}}}""")]
    public async Task Exports_and_a_bounded_grid_leave_room_for_windows(string route, string settings)
    {
        await using var server = await TestServer.StartAsync(database, settings);
        Task<Reply> SendAsync() => server.PostAsync(TestServer.PathOf("held", route), "{}");
        var admitted = Task.WhenAll(SendAsync(), SendAsync());
        await UntilAsync(server, running: 1, waiting: 1);

        (await SendAsync()).AssertProblem(429, "too_many_requests", null, "concurrency");
        Assert.Equal([2], (await server.QueryAsync("free")).Ids);

        await holder.CloseAsync();
        Assert.All(await admitted, reply => Assert.Equal(200, reply.Status));
    }

    [Fact]
    public async Task Large_bodies_have_a_bound_of_their_own()
    {
        await using var server = await TestServer.StartAsync(database, """{"limits": {"queue": 0}}""");
        var large = "{}".PadRight(8_000_000);
        var admitted = Task.WhenAll(server.QueryAsync("held", large), server.QueryAsync("held", large));
        await UntilAsync(server, running: 2, waiting: 0);

        (await server.QueryAsync("free", "{}".PadRight(100_000))).AssertProblem(429, "too_many_requests");
        Assert.Equal([2], (await server.QueryAsync("free")).Ids);

        await holder.CloseAsync();
        Assert.All(await admitted, reply => Assert.Equal([1], reply.Ids));
    }

    [Fact]
    public async Task A_rate_holds_for_each_user_or_else_each_address()
    {
        await using var server = await TestServer.StartAsync(database, $$"""{"limits": {"requestsPerMinute": 1}, {{Tokens.Auth}} }""");

        foreach (var claims in new[] { "{'sub': 'ann'}", "{'sub': 'bob'}", "{'sub': null}" })
        {
            Assert.Equal(200, (await server.As(claims).GetAsync("/api/v1/grids")).Status);
            (await server.As(claims).QueryAsync("free")).AssertProblem(429, "too_many_requests", null, "requestsPerMinute");
        }

        Assert.Equal(200, (await server.GetAsync("/health/ready")).Status);
    }

    [Fact]
    public async Task The_default_pool_leaves_room_in_a_stock_server()
    {
        await using var unset = new Database(ConnectionSources.Create(await TestCluster.ConnectionStringAsync()));
        await using var set = new Database(ConnectionSources.Create(await TestCluster.ConnectionStringAsync() + ";MaxPoolSize=100"));

        Assert.Equal((32, 100), (unset.Connections.PoolSize, set.Connections.PoolSize));
    }

    [Fact]
    public async Task SIGTERM_ends_streams_and_readiness_and_lets_requests_finish()
    {
        await using var serve = new GridApiProcess(["serve", "--urls=http://127.0.0.1:0", "--connection", database.ConnectionString]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new(await serve.ReadUntilAsync("Listening on "));
        using var stream = await http.GetAsync(TestServer.PathOf("free", "events"), HttpCompletionOption.ResponseHeadersRead);
        var running = http.GetStringAsync(TestServer.PathOf("held", "rows"));
        await UntilRunningAsync(1);

        var stopped = serve.TerminateAsync();

        Assert.Contains("listening", await stream.Content.ReadAsStringAsync());
        using var ready = await http.GetAsync("/health/ready");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, ready.StatusCode);
        await holder.CloseAsync();
        Assert.Contains("""[{"id":1}]""", await running);
        Assert.Equal((0, ""), await stopped);
    }

    private Task UntilRunningAsync(int requests) => database.UntilAsync(
        $"count(*) = {requests} from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'");

    private async Task UntilAsync(TestServer server, int running, int waiting)
    {
        await UntilRunningAsync(running);
        await Eventually.TrueAsync(() => Task.FromResult(server.Services.GetRequiredService<GridRuntime>().Concurrency.Waiting == waiting));
    }
}
