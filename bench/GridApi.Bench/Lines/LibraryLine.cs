using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>A registered grid and an application's own action: their hot window against EF Core, their jumps against the server.</summary>
internal sealed class LibraryLine : ILine
{
    public string Name => "library";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        List<RunningServer> ours = [await arena.ServerAsync(Contender.Library), await arena.ServerAsync(Contender.OwnAction)];
        return
        [
            .. await MeasureHotAsync(ours, await arena.ServerAsync(Contender.EfCore), arena.Effort),
            .. await MeasureJumpsAsync(ours, await arena.GridApiAsync(), arena.Effort),
        ];
    }

    private static async Task<List<Finding>> MeasureHotAsync(List<RunningServer> ours, RunningServer peer, Effort effort)
    {
        var rates = await HotLoad.MedianRatesAsync([.. ours, peer], effort);
        var expected = HotLine.Sample(peer);
        return ours.ConvertAll(server => new Finding(
            $"the hot window through `{server.Contender.Name}`",
            new() { [Contender.GridApi] = $"{rates[server]:N0}/s", [peer.Contender] = $"{rates[peer]:N0}/s" },
            Verdict.AtLeast(1, rates[server] / rates[peer], peer.Contender.Name),
            SameAs(expected, HotLine.Sample(server))));
    }

    private static async Task<List<Finding>> MeasureJumpsAsync(List<RunningServer> ours, RunningServer standalone, Effort effort)
    {
        List<RunningServer> all = [.. ours, standalone];
        foreach (var server in all)
            await WarmJumpLine.WarmAsync(server, effort);

        var jumps = all.ToDictionary(server => server, _ => new List<Answer>());
        for (var round = 0; round < effort.Rounds; round++)
        {
            foreach (var server in Rounds.Turns(all, round))
                jumps[server].AddRange(WarmJumpLine.Pass(server, seed: round).Select(pair => pair.Jump));
        }

        var reference = WarmJumpLine.MedianTime(jumps[standalone]);
        return ours.ConvertAll(server => new Finding(
            $"a warm jump through `{server.Contender.Name}`, exact count, against {reference:N2} ms for the server",
            new() { [Contender.GridApi] = $"{WarmJumpLine.MedianTime(jumps[server]):N2} ms" },
            Verdict.AtMost(2, WarmJumpLine.MedianTime(jumps[server]) / reference, "the server"),
            SameAs(jumps[standalone], jumps[server])));
    }

    private static IReadOnlyList<Answer> SameAs(IReadOnlyList<Answer> expected, IReadOnlyList<Answer> answers)
    {
        foreach (var (own, other) in answers.Zip(expected))
            own.RequireSameAs(other);

        return answers;
    }
}
