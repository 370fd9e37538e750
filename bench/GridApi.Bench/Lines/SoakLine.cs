using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>Reads and edits on many connections, against a copy of the table in a schema that no other server looks at.</summary>
internal sealed class SoakLine : ILine
{
    private const int Connections = 200;
    private const double MaxGrowth = 1.25;
    private const int MemorySamples = 20;
    private const string Drop = "drop schema if exists soak cascade";
    private const string Sum = "select sum(quantity) from soak.orders";

    public string Name => "soak";

    public bool IsLong => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        await arena.Orders.ExecuteAsync(
            Drop,
            "create schema soak",
            "create table soak.orders as table orders",
            "alter table soak.orders add primary key (id)",
            "create index on soak.orders (total, id)",
            "create index on soak.orders (status, ordered_at, id)",
            "vacuum (analyze, freeze) soak.orders");
        try
        {
            return await SoakAsync(arena);
        }
        finally
        {
            await arena.Orders.ExecuteAsync(Drop);
        }
    }

    private static async Task<IReadOnlyList<Finding>> SoakAsync(Arena arena)
    {
        using var server = await arena.StartGridApiAsync("""{"grids": {"orders": {"table": "soak.orders", "editable": true}}}""");
        var (before, duration) = (await arena.Orders.ReadAsync<long>(Sum), arena.Effort.Soak);
        var load = new MixedLoad(server);
        var running = load.RunAsync(Connections, duration);
        List<double> megabytes = [];
        while (megabytes.Count < MemorySamples && !running.IsFaulted)
        {
            await Task.Delay(duration / MemorySamples, arena.Cancellation);
            megabytes.Add(server.ResidentBytes / 1e6);
        }

        await running;
        var added = await arena.Orders.ReadAsync<long>(Sum) - before;

        // The first fifth goes to compiling and to filling pools, so the start is the second.
        var fifths = megabytes.Chunk(MemorySamples / 5).Select(Rounds.Median).ToList();
        var (start, end) = (fifths[1], fifths[^1]);
        var failures = load.Replies(status => status >= 500);
        return
        [
            Finding.Alone(
                $"5xx in {duration.TotalSeconds:N0} s on {Connections} connections: {load.Replies(_ => true):N0} requests, " +
                $"{load.Replies(status => status == 429):N0} of them 429",
                $"{failures:N0}",
                "none",
                failures == 0),
            Finding.Alone(
                $"lost edits: {load.Increments:N0} increments saved, {load.Replies(status => status == 409):N0} conflicts",
                $"{load.Increments - added:N0}",
                "none",
                load.Increments > 0 && load.Increments == added),
            Finding.Alone("resident memory", $"{start:N0} to {end:N0} MB", $"within {MaxGrowth}x", end <= MaxGrowth * start),
        ];
    }
}
