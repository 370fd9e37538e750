using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

internal sealed class HotLine : ILine
{
    private const int CheckedWindows = 20;

    public string Name => "hot";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var servers = await arena.EveryoneAsync();
        var medians = await MedianRatesAsync(servers, arena.Effort);
        var answers = servers.Select(Sample).ToList();
        foreach (var (peer, own) in answers.Skip(1).SelectMany(sample => sample.Zip(answers[0])))
            own.RequireSameAs(peer);

        Finding Against(Contender peer, double reach) => new(
            $"{HotLoad.Connections} connections, the newest paid orders before an instant, no count",
            medians.ToDictionary(pair => pair.Key, pair => $"{pair.Value:N0}/s"),
            Verdict.AtLeast(reach, medians[Contender.GridApi] / medians[peer], peer.Name),
            answers[0]);
        return [Against(Contender.OData, 3), Against(Contender.Reader, 1)];
    }

    public static async Task<Dictionary<Contender, double>> MedianRatesAsync(IReadOnlyList<RunningServer> servers, Effort effort)
    {
        var rates = servers.ToDictionary(server => server.Contender, _ => new List<double>());
        for (var round = 0; round < effort.Rounds; round++)
        {
            foreach (var server in Rounds.Turns(servers, round))
                rates[server.Contender].Add(await HotLoad.RunAsync(server, effort.Burst, seed: round));
        }

        return rates.ToDictionary(pair => pair.Key, pair => Rounds.Median(pair.Value));
    }

    public static Answer[] Sample(RunningServer server)
    {
        using var client = server.Connect();
        var random = new Random(0);
        return [.. Enumerable.Range(0, CheckedWindows).Select(_ => client.Ask(HotLoad.NextWindow(random)))];
    }
}
