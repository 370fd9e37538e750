using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;
using Npgsql;

namespace GridApi.Bench.Lines;

/// <summary>Tiles and the nearest rows over HTTP, with nothing cached, against the obvious SQL for each on a direct connection.</summary>
internal sealed class MapsLine : ILine
{
    private const string Orders = "/api/v1/grids/orders";
    private const int MaxWorldBytes = 500_000;
    private const int SlowTurns = 3;
    private const int QuickTurns = 101;

    public string Name => "maps";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var address = new Uri($"http://127.0.0.1:{(await arena.GridApiAsync()).Port}");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

        // GridApi turns PostgreSQL's compiler off, which would otherwise take most of a small tile's time.
        await using var database = NpgsqlDataSource.Create($"{arena.Orders.ConnectionString};Options=-c jit=off");
        Task<byte[]> TileAsync(int z, int x, int y) => http.GetByteArrayAsync($"{Orders}/tiles/{z}/{x}/{y}");

        var worldBytes = (await TileAsync(0, 0, 0)).Length;
        var world = await TimeAsync(arena, SlowTurns, () => TileAsync(0, 0, 0), () => SelectTileAsync(database, 0, 0, 0));
        var closer = await TimeAsync(arena, QuickTurns, () => TileAsync(5, 16, 14), () => SelectTileAsync(database, 5, 16, 14));
        if (!(await AskNearestAsync(http)).SequenceEqual(await SelectNearestAsync(database)))
        {
            throw new InvalidDataException("GridApi and SQL give different nearest rows.");
        }

        var nearest = await TimeAsync(arena, SlowTurns, () => AskNearestAsync(http), () => SelectNearestAsync(database));
        return
        [
            world.Against("the world's tile", "`ST_AsMVT`", Verdict.AtLeast(3, world.Sql / world.Own, "plain SQL")),
            Finding.Alone("the world's tile's size", $"{worldBytes / 1000.0:N1} kB", "under 500 kB", worldBytes < MaxWorldBytes),
            closer.Against("a tile at zoom 5", "`ST_AsMVT`", Verdict.AtMost(1.3, closer.Own / closer.Sql, "plain SQL")),
            nearest.Against("the nearest 100", "a sort by distance", Verdict.AtLeast(20, nearest.Sql / nearest.Own, "plain SQL")),
        ];
    }

    private static async Task<Medians> TimeAsync(Arena arena, int turns, Func<Task> own, Func<Task> sql)
    {
        Func<Task>[] ways = [own, sql];
        var times = ways.ToDictionary(relations => relations, _ => new List<double>());
        for (var turn = 0; turn < turns; turn++)
        {
            foreach (var relations in Rounds.Turns(ways, turn))
            {
                await arena.Orders.MakeColdAsync();
                var start = Stopwatch.GetTimestamp();
                await relations();
                times[relations].Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }
        }

        return new(Rounds.Median(times[own]), Rounds.Median(times[sql]));
    }

    private static async Task SelectTileAsync(NpgsqlDataSource database, int z, int x, int y)
    {
        var bounds = $"ST_TileEnvelope({z}, {x}, {y})";
        await using var command = database.CreateCommand(
            $"select ST_AsMVT(tile, 'orders') from (select id, ST_AsMVTGeom(ST_Transform(location, 3857), {bounds}) from orders "
            + $"where location && ST_Transform({bounds}, 4326)) as tile");
        await command.ExecuteScalarAsync();
    }

    private static async Task<List<long>> AskNearestAsync(HttpClient http)
    {
        using var body = new StringContent("""{"sort":[{"field":"location","near":[10,60]}],"limit":100,"count":"none"}""");
        using var response = await http.PostAsync($"{Orders}/query", body);
        var reply = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        return [.. reply.GetProperty("rows").EnumerateArray().Select(row => row.GetProperty("id").GetInt64())];
    }

    private static async Task<long[]> SelectNearestAsync(NpgsqlDataSource database)
    {
        await using var command = database.CreateCommand(
            "select array(select id from orders order by ST_Distance(location::geography, ST_Point(10, 60)::geography), id limit 100)");
        return (long[])(await command.ExecuteScalarAsync())!;
    }

    private sealed record Medians(double Own, double Sql)
    {
        public Finding Against(string work, string plain, Verdict verdict) =>
            new($"{work}, uncached, against {Sql:N1} ms for {plain}", new() { [Contender.GridApi] = $"{Own:N1} ms" }, verdict, []);
    }
}
