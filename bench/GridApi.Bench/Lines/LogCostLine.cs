using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;
using Npgsql;

namespace GridApi.Bench.Lines;

/// <summary>What a change log costs the application: single-row updates of an indexed column, with the log and without.</summary>
internal sealed class LogCostLine : ILine
{
    private const int Connections = 4;
    private const double Reach = 0.7;

    public string Name => "log-cost";

    public bool IsAboutSize => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var rates = new Dictionary<bool, List<double>> { [false] = [], [true] = [] };
        try
        {
            for (var round = 0; round < arena.Effort.Rounds; round++)
            {
                foreach (var isTracked in Rounds.Turns([false, true], round))
                {
                    await arena.Orders.TrackAsync(removes: !isTracked);
                    rates[isTracked].Add(await UpdateAsync(arena, seed: (2 * round) + (isTracked ? 1 : 0)));
                }
            }
        }
        finally
        {
            await arena.Orders.ResetAsync();
        }

        var bare = Rounds.Median(rates[false]);
        var tracked = Rounds.Median(rates[true]);
        return
        [
            new(
                $"single-row updates of a tracked table on {Connections} connections, against {bare:N0}/s without the log",
                new() { [Contender.GridApi] = $"{tracked:N0}/s" },
                Verdict.AtLeast(Reach, tracked / bare, "the bare rate"),
                []),
        ];
    }

    /// <summary>Gives the updates a second through one burst. Each is a transaction of its own.</summary>
    private static async Task<double> UpdateAsync(Arena arena, int seed)
    {
        await using var source = NpgsqlDataSource.Create(arena.Orders.ConnectionString);
        var rates = await Task.WhenAll(Enumerable.Range(0, Connections).Select(async number =>
        {
            var random = new Random((seed * Connections) + number);
            await using var connection = await source.OpenConnectionAsync(arena.Cancellation);
            var id = new NpgsqlParameter<long>();
            await using var command = new NpgsqlCommand(OrdersDatabase.MoveSql("$1"), connection) { Parameters = { id } };
            await command.PrepareAsync(arena.Cancellation);
            var updated = 0;
            var clock = Stopwatch.StartNew();
            while (clock.Elapsed < arena.Effort.Burst)
            {
                id.TypedValue = random.Next(1, arena.Orders.Rows + 1);
                updated += await command.ExecuteNonQueryAsync(arena.Cancellation);
            }

            return updated / clock.Elapsed.TotalSeconds;
        }));
        return rates.Sum();
    }
}
