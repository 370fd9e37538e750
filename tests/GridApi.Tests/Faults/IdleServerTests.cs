using GridApi.Tests.Editing;
using GridApi.Tests.Events;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;

namespace GridApi.Tests.Faults;

public sealed class IdleServerTests
{
    private const string Items = "create table items (id int primary key); insert into items values (1);";

    [Fact]
    public async Task Without_polling_only_a_request_finds_a_change()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var idle = await TestServer.StartAsync(database, """{"schemaPollSeconds": 0}""");
        await using var polling = await TestServer.StartAsync(database, """{"schemaPollSeconds": 0.1}""");

        await database.ExecuteAsync("alter table items add size int default 7");
        await Eventually.TrueAsync(async () => (await polling.QueryAsync("items")).Rows[0].TryGetProperty("size", out _));

        Json.AssertEqual("""[{"id":1}]""", (await idle.QueryAsync("items"))["rows"]);
        Assert.Equal([1], (await idle.FilterAsync("items", "size", "eq", "7")).Ids);
    }

    [Fact]
    public async Task Without_polling_the_listening_connection_ends_with_its_last_stream()
    {
        const string isListening =
            "exists (select from pg_stat_activity where datname = current_database() and application_name = 'gridapi events')";
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var server = await TestServer.StartAsync(
            database, """{"schemaPollSeconds": 0, "grids": {"items": {"editable": true}}}""");

        foreach (var id in new[] { 2, 3 })
        {
            using (var events = await EventReader.OpenAsync(server, "items"))
            {
                await server.InsertAsync("items", new { id });
                await events.ExpectAsync($"insert [{id}]");
                await database.UntilAsync(isListening);
            }

            await database.UntilAsync($"not {isListening}");
        }
    }

    [Fact]
    public async Task With_events_off_an_edit_notifies_nobody()
    {
        await using var depot = await Depot.StartAsync();
        await depot.AddTriggerAsync("orders");
        await using var silent = await TestServer.StartAsync(depot.Database, $$"""{"events": {"enabled": false}, {{Depot.Grids}} }""");
        using var events = await depot.ListenAsync("orders");

        Assert.Equal(200, (await Depot.PatchAsync(silent, "1", new { note = "x" })).Status);
        await Depot.PatchAsync(depot.Writer, "2", new { note = "x" });

        await events.ExpectAsync("update [2]");
        (await silent.GetAsync(TestServer.PathOf("orders", "events"))).AssertProblem(404, "not_found", null, "turned off");
    }

    [Fact]
    public async Task An_application_turns_events_off_in_code()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(
            services, database, api => api.DisableEvents().Grid<Purchase>("purchases", grid => grid.Editable())));
        await ServedStore.FillAsync(server, database);
        var ann = server.WithToken("a:ann:boss");
        await using var listening = await database.OpenAsync();
        var heard = new List<string>();
        listening.Notification += (_, sent) => heard.Add(sent.Payload);
        await using var listen = new Npgsql.NpgsqlCommand("listen gridapi", listening);
        await listen.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        Assert.Equal(200, (await ann.PatchAsync("purchases", 1, "{'cost': 2}")).Status);
        await database.ExecuteAsync("notify gridapi, 'after'");
        await listening.WaitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(["after"], heard);
        (await ann.GetAsync(TestServer.PathOf("purchases", "events"))).AssertProblem(404, "not_found");
    }
}
