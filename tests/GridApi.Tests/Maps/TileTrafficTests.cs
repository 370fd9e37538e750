using GridApi.AspNetCore.Runtime;
using GridApi.Tests.Faults;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Maps;

/// <summary>A tile of <c>slow</c> runs until a test lets go of its advisory lock. A window of its ids does not wait.</summary>
public sealed class TileTrafficTests : IAsyncLifetime
{
    private const string Schema = """
        create table places as select 1 as id, 'POINT(1 2)'::geometry(Point, 4326) as place;
        create function held(place geometry) returns geometry language plpgsql stable as
            'begin perform pg_advisory_xact_lock_shared(1); return place; end';
        create view slow as select id, held(place)::geometry(Point, 4326) as place from places;
        """;

    private static readonly string Tile = TestServer.PathOf("slow", "tiles/0/0/0");

    private TestDatabase database = null!;
    private NpgsqlConnection holder = null!;
    private TestServer server = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateAsync(Schema);
        server = await TestServer.StartAsync(
            database, """{"limits": {"concurrency": 4, "queue": 4, "timeoutSeconds": 300}, "grids": {"slow": {"key": "id"}}}""");
        holder = await database.OpenAsync();
        await using var command = new NpgsqlCommand("select pg_advisory_lock(1)", holder);
        await command.ExecuteNonQueryAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await holder.DisposeAsync();
        await server.DisposeAsync();
        await database.DisposeAsync();
    }

    [Fact]
    public async Task Tiles_take_half_of_the_slots_and_of_the_queue_and_leave_the_rest_to_windows()
    {
        var admitted = Task.WhenAll(Enumerable.Range(0, 4).Select(_ => server.GetAsync(Tile)));
        await UntilAsync(running: 2, waiting: 2);

        (await server.GetAsync(Tile)).AssertProblem(429, "too_many_requests", null, "concurrency");
        Assert.Equal([1], (await server.QueryAsync("slow", new { fields = "id" })).Ids);

        await holder.CloseAsync();
        Assert.All(await admitted, reply => Assert.Equal(200, reply.Status));
    }

    [Fact]
    public async Task A_tile_whose_client_leaves_stops_its_statement_or_leaves_the_queue()
    {
        using var leave = new CancellationTokenSource();
        var tiles = Task.WhenAll(Enumerable.Range(0, 4).Select(_ => server.Http.GetAsync(Tile, leave.Token)));
        await UntilAsync(running: 2, waiting: 2);

        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => tiles);
        await UntilAsync(running: 0, waiting: 0);

        // Both slots are free again, and the cancelled statements have left no empty tile in the cache.
        var next = Task.WhenAll(server.TileAsync("slow", 0, 0, 0), server.TileAsync("slow", 0, 0, 0));
        await UntilAsync(running: 2, waiting: 0);
        await holder.CloseAsync();
        Assert.All(await next, features => Assert.Single(features));
    }

    private async Task UntilAsync(int running, int waiting)
    {
        await Eventually.TrueAsync(() => Task.FromResult(server.Services.GetRequiredService<GridRuntime>().Concurrency.Waiting == waiting));
        await database.UntilAsync(
            $"count(*) = {running} from pg_stat_activity where datname = current_database() and wait_event = 'advisory'");
    }
}
