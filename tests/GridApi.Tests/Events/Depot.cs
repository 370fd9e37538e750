using System.Text;
using GridApi.Server.Commands;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Events;

/// <summary>Two instances on one fresh database: one to write through, and one to listen to.</summary>
public sealed class Depot(TestDatabase database, TestServer writer, TestServer listener, string settings) : IAsyncDisposable
{
    public const string Grids = """
        "grids": {
          "regions": { "fields": { "most": { "rollup": { "relation": "cities", "fn": "count" } } } },
          "cities": { "editable": true, "fields": { "order_count": { "rollup": { "relation": "orders", "fn": "count" } } } },
          "orders": { "editable": true, "fields": { "region": { "path": "city_id.region_id.name" } } }
        }
        """;

    private const string Tables = """
        create table regions (id int primary key, name text);
        create table cities (id int primary key, region_id int references regions, name text);
        create table orders (id bigint primary key, city_id int references cities, tenant text, note text);
        insert into regions values (1, 'north'), (2, 'south');
        insert into cities values (10, 1, 'Oslo'), (20, 2, 'Rome'), (30, 2, 'Bari');
        insert into orders values (1, 10, 'a', ''), (2, 20, 'b', ''), (3, 30, 'a', '');
        """;

    public TestDatabase Database => database;

    public TestServer Writer => writer;

    public TestServer Listener => listener;

    public static async Task<Depot> StartAsync(string members = Grids, string sql = "", Action<IServiceCollection>? configure = null)
    {
        var (database, settings) = (await TestDatabase.CreateBareAsync(Tables + sql), $"{{{members}}}");
        var writer = await TestServer.StartAsync(database, settings);
        return new(database, writer, await TestServer.StartAsync(database, settings, configure), settings);
    }

    public static Task<Reply> PatchAsync(TestServer server, string row, object values, string grid = "orders") => server.SendAsync(
        HttpMethod.Patch, TestServer.PathOf(grid, $"rows/{row}"), new StringContent(Json.Text(values), Encoding.UTF8, "application/json"));

    public Task<EventReader> ListenAsync(string grid, string? token = null, string? lastId = null) =>
        EventReader.OpenAsync(listener, grid, token, lastId);

    public async Task TrackAsync(string[] grids, bool removes = false) => await database.ExecuteAsync(
        await TrackCommand.WriteAsync(grids, database.ConnectionString, settings, removes, CancellationToken.None));

    public async Task AddTriggerAsync(string grid) =>
        await database.ExecuteAsync(await TriggerCommand.WriteAsync(grid, database.ConnectionString, settings, CancellationToken.None));

    public async ValueTask DisposeAsync()
    {
        await writer.DisposeAsync();
        await listener.DisposeAsync();
        await database.DisposeAsync();
    }
}
