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
        var rates = await HotLoad.MedianRatesAsync(servers, arena.Effort);
        var medians = rates.ToDictionary(pair => pair.Key.Contender, pair => pair.Value);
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

    public static Answer[] Sample(RunningServer server)
    {
        using var client = server.Connect();
        var random = new Random(0);
        return [.. Enumerable.Range(0, CheckedWindows).Select(_ => client.Ask(HotLoad.NextWindow(random)))];
    }
}
