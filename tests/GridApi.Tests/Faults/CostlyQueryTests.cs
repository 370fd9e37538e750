using System.Text;
using GridApi.Core.Settings;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Faults;

public sealed class CostlyQueryTests(CostlyQueryTests.Data data) : IClassFixture<CostlyQueryTests.Data>
{
    private const string Blocked = "exists (select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock')";

    public static TheoryData<string, string> Routes => new()
    {
        { "query", """{"groupBy":["n"]}""" },
        { "mui", "{}" },
        { "ag-grid", """{"startRow":0,"endRow":10}""" },
        { "facets", """{"facets":[{"field":"n"}]}""" },
        { "export", "{}" },
        { "explain", "{}" },
        { "changes", """{"changes":[{"action":"delete","key":1}]}""" },
        { "filters", """{"name":"first","filter":"id = 1"}""" },
    };

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task A_slow_query_is_a_504_and_stops(string route, string body)
    {
        await using var server = await ServeAsync(0.5);
        await using var holder = await LockAsync();

        (await server.PostAsync(TestServer.PathOf("small", route), body)).AssertProblem(504, "timeout", null, "timeoutSeconds");

        await data.Database.UntilAsync($"not {Blocked}");
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task A_query_whose_client_left_stops(string route, string body)
    {
        await using var server = await ServeAsync(600);
        await using var holder = await LockAsync();
        using var hangUp = new CancellationTokenSource();
        using var content = new StringContent(body, Encoding.UTF8, "application/json");
        var pending = server.Http.PostAsync(TestServer.PathOf("small", route), content, hangUp.Token);
        await data.Database.UntilAsync(Blocked);

        await hangUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => pending);
        await data.Database.UntilAsync($"not {Blocked}");
    }

    [Theory]
    [InlineData("query", """{"sort":"n","count":"none"}""")]
    [InlineData("query", """{"count":"exact"}""")]
    [InlineData("query", """{"start":40000,"count":"none"}""")]
    [InlineData("query", """{"groupBy":["n"]}""")]
    [InlineData("query", """{"aggregates":[{"field":"n","fn":"sum"}]}""")]
    [InlineData("facets", """{"facets":[{"field":"n"}]}""")]
    [InlineData("export", "{}")]
    public async Task A_plan_past_the_cost_is_refused(string route, string body)
    {
        (await data.Server.PostAsync(TestServer.PathOf("priced", route), body)).AssertLimit("cost");

        var narrowed = Json.Merge(body, """{"filter":"id < 10"}""");
        Assert.Equal(200, (await data.Server.PostAsync(TestServer.PathOf("priced", route), narrowed)).Status);
    }

    [Fact]
    public async Task A_cheap_window_is_served_with_an_estimate_in_place_of_a_costly_count()
    {
        var reply = await data.Server.QueryAsync("priced", new { start = 1500, limit = 2 });

        Assert.Equal([1501, 1502], reply.Ids);
        Assert.False(reply.IsExact);
    }

    private Task<TestServer> ServeAsync(double seconds) => TestServer.StartAsync(data.Database, Json.Text(new
    {
        limits = new { timeoutSeconds = seconds },
        grids = new { small = new { editable = true, explain = true } },
        store = new { schema = "gridapi" },
    }));

    private async Task<NpgsqlConnection> LockAsync()
    {
        var holder = await data.Database.OpenAsync();
        await using var command = new NpgsqlCommand($"begin; lock small, gridapi.{StoreSettings.FiltersTable}", holder);
        await command.ExecuteNonQueryAsync();
        return holder;
    }

    public sealed class Data() : ServedDatabase(
        """
        create table small (id int primary key, n int);
        create table priced (id int primary key, n int);
        insert into priced select id, id % 7 from generate_series(1, 50000) id;
        analyze priced
        """,
        """{"grids": {"priced": {"limits": {"cost": 300}}}}""");
}
