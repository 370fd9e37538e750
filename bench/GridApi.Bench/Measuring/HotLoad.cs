using System.Diagnostics;
using GridApi.Bench.Contenders;

namespace GridApi.Bench.Measuring;

/// <summary>Asks for the newest paid orders before ever different instants, as fast as the server answers.</summary>
internal static class HotLoad
{
    public const int Connections = 8;

    // The orders run from 2020 to 2025, so a year of them precedes every instant.
    private const int SecondsInFiveYears = 5 * 365 * 86_400;
    private static readonly DateTime Earliest = new(2021, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static Window NextWindow(Random random) => new("ordered_at", 0)
    {
        Descending = true,
        Counted = false,
        PaidBefore = $"{Earliest.AddSeconds(random.Next(SecondsInFiveYears)):s}Z",
    };

    /// <summary>Gives the requests a second.</summary>
    public static async Task<double> RunAsync(RunningServer server, TimeSpan duration, int seed)
    {
        var clock = Stopwatch.StartNew();
        var counts = await Task.WhenAll(Enumerable.Range(seed * Connections, Connections).Select(ownSeed => Task.Factory.StartNew(
            () =>
            {
                using var client = server.Connect();
                var (random, count) = (new Random(ownSeed), 0);
                for (; clock.Elapsed < duration; count++)
                    client.Fetch(NextWindow(random));
                return count;
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
        return counts.Sum() / clock.Elapsed.TotalSeconds;
    }

    /// <summary>The servers take turns, three times a round, since their rates may differ by less than one burst's noise.</summary>
    public static async Task<Dictionary<RunningServer, double>> MedianRatesAsync(IReadOnlyList<RunningServer> servers, Effort effort)
    {
        var rates = servers.ToDictionary(server => server, _ => new List<double>());
        for (var turn = 0; turn < 3 * effort.Rounds; turn++)
        {
            foreach (var server in Rounds.Turns(servers, turn))
                rates[server].Add(await RunAsync(server, effort.Burst, seed: turn));
        }

        return rates.ToDictionary(pair => pair.Key, pair => Rounds.Median(pair.Value));
    }

    /// <summary>
    /// A server is steady once several bursts in a row set no record. .NET compiles hot code again in the background, in steps, and under
    /// full load one step takes seconds that would pass for steadiness. So the server rests after each burst until that work is done.
    /// </summary>
    public static async Task WarmAsync(RunningServer server, Effort effort)
    {
        const int SteadyBursts = 4;
        const double Noise = 1.05;
        const int FirstSeed = 1000;
        // OData takes some 4,000 requests to be compiled fully.
        const int FewestRequests = 5000;

        var (best, requests, steady) = (0.0, 0.0, 0);
        for (var burst = 0; burst < effort.MostWarmUpBursts && steady < SteadyBursts; burst++)
        {
            var rate = await RunAsync(server, effort.Burst, FirstSeed + burst);
            await server.WaitUntilIdleAsync();
            requests += rate * effort.Burst.TotalSeconds;
            steady = requests < FewestRequests || rate > best * Noise ? 0 : steady + 1;
            best = Math.Max(best, rate);
        }

        if (steady < SteadyBursts)
            Console.Error.WriteLine($"{server.Contender.Name} was not yet steady when its warm-up ended.");
    }
}
