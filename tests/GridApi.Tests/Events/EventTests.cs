using GridApi.Postgres.Events;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Events;

public sealed class EventTests
{
    private static readonly string Rows = TestServer.PathOf("orders", "rows");
    private static readonly string Changes = TestServer.PathOf("orders", "changes");

    [Fact]
    public async Task Another_instance_hears_each_commit_and_nothing_else()
    {
        await using var depot = await Depot.StartAsync();
        using var orders = await depot.ListenAsync("orders");
        await depot.Writer.PostAsync(Rows + "?dryRun=true", new { id = 8 });
        await depot.Writer.PostAsync(Changes, """{"changes":[{"action":"delete","key":1},{"action":"insert","values":{"id":2}}]}""");
        await depot.Database.ExecuteAsync("""
            notify gridapi; notify gridapi, 'null'; notify gridapi, '{"schema":"public"}';
            notify gridapi, '{"schema":"public","table":"orders","action":"update","columns":["id"],"new":[null]}';
            notify gridapi, '{"schema":"public","table":"orders","action":"update","columns":["id"],"new":[["x"]]}';
            """);

        await depot.Writer.PostAsync(Rows, new { id = 9007199254740993 });
        Assert.Equal(
            "event: change\ndata: " + """{"grid":"orders","action":"insert","keys":["9007199254740993"]}""", await orders.ReadBlockAsync());
        await depot.Writer.PostAsync(Changes, """
            {"changes":[
              {"action":"update","key":1,"values":{"note":"x"}}, {"action":"update","key":2,"values":{"note":"x"}},
              {"action":"delete","key":3}]}
            """);
        await orders.ExpectAsync("update [1,2]", "delete [3]");
    }

    [Fact]
    public async Task Rollups_and_paths_hear_with_their_own_keys()
    {
        await using var depot = await Depot.StartAsync();
        using EventReader orders = await depot.ListenAsync("orders"), cities = await depot.ListenAsync("cities");
        await Depot.PatchAsync(depot.Writer, "1", new { city_id = 20 });
        await cities.ExpectAsync("update [10,20]");

        using var regions = await depot.ListenAsync("regions");
        await Depot.PatchAsync(depot.Writer, "30", new { region_id = 1 }, "cities");
        await regions.ExpectAsync("update [1,2]");
        await depot.AddTriggerAsync("regions");
        await depot.Database.ExecuteAsync("update regions set name = 'sud' where id = 2");
        await orders.ExpectAsync("update [1]", "update [3]", "update [1,2]");
    }

    [Fact]
    public async Task A_huge_batch_or_a_lost_connection_is_a_reset()
    {
        await using var depot = await Depot.StartAsync();
        using var orders = await depot.ListenAsync("orders");
        var inserts = Enumerable.Range(1_000_000_000, 450).Select(id => new { action = "insert", values = new { id, city_id = 10 } });
        await depot.Writer.PostAsync(Changes, new { changes = inserts });
        await orders.ExpectAsync("reset");

        Assert.True(await depot.Database.ScalarAsync<bool>(
            "select pg_terminate_backend(pid) from pg_stat_activity "
            + "where application_name = 'gridapi events' and datname = current_database()"));
        await orders.ExpectAsync("reset");
        await Depot.PatchAsync(depot.Writer, "1", new { note = "x" });
        await orders.ExpectAsync("update [1]");
    }

    [Fact]
    public async Task Streams_beat_are_bounded_and_end_with_the_server()
    {
        var clock = new FakeTimeProvider();
        await using var depot = await Depot.StartAsync(""" "events": { "streams": 1 } """, "", it => it.AddSingleton<TimeProvider>(clock));
        using var orders = await depot.ListenAsync("orders");
        clock.Advance(TimeSpan.FromSeconds(15));
        Assert.Equal(": heartbeat", await orders.ReadBlockAsync());
        (await depot.Listener.GetAsync(TestServer.PathOf("cities", "events")))
            .AssertProblem(429, "too_many_requests", null, "events.streams");

        depot.Listener.Services.GetRequiredService<Microsoft.Extensions.Hosting.IHostApplicationLifetime>().StopApplication();
        Assert.Equal("", await orders.ReadBlockAsync());
    }

    [Fact]
    public async Task A_full_queue_becomes_one_reset()
    {
        await using var subscription = new Subscription(new([], new HashSet<(string, string)> { ("s", "t") }), [], _ => default);
        for (var count = 0; count <= Subscription.Capacity; count++)
            subscription.Offer(new(new("s", "t", "insert")));

        Assert.Equal(1, subscription.Queue.Count);
        Assert.True(subscription.Queue.TryRead(out var reset) && reset is null);
    }
}
