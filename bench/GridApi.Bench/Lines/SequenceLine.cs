using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>
/// Times one user's windows, one after another. GridApi answers them all in every round, from cold. A peer keeps nothing between
/// requests and is slow, so it answers a different share in each round, and the shares add up to its time.
/// </summary>
internal abstract class SequenceLine(string name, string work, double timesOData) : ILine
{
    public string Name => name;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var (servers, windows) = (await arena.EveryoneAsync(), Windows(arena.Orders.Rows));
        await WarmAsync(servers, windows);

        List<Answer> answers = [];
        for (var round = 0; round < arena.Effort.Rounds; round++)
        {
            foreach (var server in Rounds.Turns(servers, round))
            {
                var isGridApi = server.Contender == Contender.GridApi;
                answers.AddRange(await PassAsync(server, windows, step => isGridApi || step % Effort.Full.Rounds == round));
            }

            await AfterRoundAsync(arena.Orders);
        }

        var byContender = answers.ToLookup(answer => answer.Contender);
        var own = byContender[Contender.GridApi];
        foreach (var peer in answers.Where(answer => answer.Contender != Contender.GridApi))
        {
            // By reference, since one position may come up twice with a write between.
            foreach (var answer in own.Where(answer => ReferenceEquals(answer.Window, peer.Window)))
                answer.RequireSameAs(peer);
        }

        var times = byContender.ToDictionary(group => group.Key, group => group.Average(answer => answer.Milliseconds) * windows.Length);
        times[Contender.GridApi] = Rounds.Median(own.Chunk(windows.Length).Select(pass => pass.Sum(answer => answer.Milliseconds)));
        var verdict = Verdict.AtLeast(timesOData, times[Contender.OData] / times[Contender.GridApi], Contender.OData.Name);
        return [new($"{windows.Length} {work}", times.ToDictionary(pair => pair.Key, pair => $"{pair.Value:N0} ms"), verdict, [.. own])];
    }

    protected abstract Window[] Windows(int rows);

    protected virtual Task BeforeWindowAsync(OrdersDatabase orders, int step) => Task.CompletedTask;

    protected virtual Task AfterPassAsync(OrdersDatabase orders) => Task.CompletedTask;

    protected virtual Task AfterRoundAsync(OrdersDatabase orders) => Task.CompletedTask;

    /// <summary>Has each contender compile the code and the query that these windows need.</summary>
    private async Task WarmAsync(IReadOnlyList<RunningServer> servers, Window[] windows)
    {
        foreach (var server in servers)
        {
            var practice = server.Contender == Contender.GridApi ? windows : [windows[0] with { Start = Window.Size }];
            await PassAsync(server, practice, _ => true);
        }

        await AfterRoundAsync(servers[0].Orders);
    }

    private async Task<List<Answer>> PassAsync(RunningServer server, Window[] windows, Func<int, bool> isAsked)
    {
        using var client = server.Connect();
        List<Answer> answers = [];
        await server.Orders.MakeColdAsync();
        foreach (var (step, window) in windows.Index())
        {
            await BeforeWindowAsync(server.Orders, step);
            if (isAsked(step))
                answers.Add(client.Ask(window));
        }

        await AfterPassAsync(server.Orders);
        return answers;
    }
}
