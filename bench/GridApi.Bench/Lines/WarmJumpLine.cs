using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>GridApi against itself: neither the position nor the table's size should matter.</summary>
internal sealed class WarmJumpLine : ILine
{
    private const string Sort = "ordered_at";
    private const int JumpsInRound = 40;

    public string Name => "warm-jump";

    public bool IsAboutSize => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        List<RunningServer> servers = [await arena.GridApiAsync()];
        if (arena.Orders.Rows > OrdersDatabase.Million)
            servers.Add(await arena.GridApiAsync(OrdersDatabase.Million));

        // Loading a database is a write, so the warming comes after it. No timed jump repeats a position from here.
        foreach (var server in servers)
            await WarmAsync(server, arena.Effort);

        var passes = servers.ToDictionary(server => server, _ => new List<(Answer First, Answer Jump)>());
        for (var round = 0; round < arena.Effort.Rounds; round++)
        {
            foreach (var server in Rounds.Turns(servers, round))
                passes[server].AddRange(Pass(server, seed: round));
        }

        foreach (var (server, pairs) in passes)
            await CheckAsync(server.Orders, [pairs[0].First, pairs[0].Jump, pairs[^1].Jump]);

        var own = passes[servers[0]];
        Answer[] jumps = [.. own.Select(pair => pair.Jump)];
        return
        [
            Compare(jumps, own.Select(pair => pair.First), 3, "the first window"),
            .. servers.Skip(1).Select(smaller => Compare(jumps, passes[smaller].Select(pair => pair.Jump), 2, "a million rows")),
        ];
    }

    /// <summary>Fills the cache, and has the code of a jump compiled.</summary>
    public static async Task WarmAsync(RunningServer server, Effort effort)
    {
        for (var pass = 0; pass < 2 * effort.Rounds; pass++)
        {
            Pass(server, seed: effort.Rounds + pass);
            await server.WaitUntilIdleAsync();
        }
    }

    public static (Answer First, Answer Jump)[] Pass(RunningServer server, int seed)
    {
        using var client = server.Connect();
        var jumps = Window.Jumps(Sort, JumpsInRound, server.Orders.Rows, seed);
        return [.. jumps.Select(jump => (client.Ask(jump with { Start = 0 }), client.Ask(jump)))];
    }

    /// <summary>Checks against SQL over the index alone, since a peer needs too long for a deep window of so many rows.</summary>
    private static async Task CheckAsync(OrdersDatabase orders, Answer[] answers)
    {
        foreach (var answer in answers)
            answer.RequireIds(await orders.ReadIdsAsync(answer.Window), orders.Rows);
    }

    private static Finding Compare(Answer[] jumps, IEnumerable<Answer> others, double reach, string otherName)
    {
        var (jump, other) = (MedianTime(jumps), MedianTime(others));
        return new(
            $"a warm jump by `{Sort}`, exact count, against {other:N2} ms for {otherName}",
            new() { [Contender.GridApi] = $"{jump:N2} ms" },
            Verdict.AtMost(reach, jump / other, otherName),
            jumps);
    }

    public static double MedianTime(IEnumerable<Answer> answers) => Rounds.Median(answers.Select(answer => answer.Milliseconds));
}
