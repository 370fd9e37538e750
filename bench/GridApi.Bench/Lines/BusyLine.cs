using System.Diagnostics;
using System.Text.Json;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>Warm requests while the table is being written, with a change log and with <c>staleSeconds</c>, against an idle jump.</summary>
internal sealed class BusyLine : ILine
{
    private const string Sort = "ordered_at";
    private const string Route = "/api/v1/grids/orders";
    private const string Sum = """ "aggregates":[{"field":"total","fn":"sum"}] """;
    private const int RequestsInRound = 40;
    private const int ODataJumps = 4;

    private static readonly string Fields = JsonSerializer.Serialize(Window.Fields);

    public string Name => "busy";

    public bool IsAboutSize => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var server = await arena.GridApiAsync();
        var odata = await arena.ODataAsync();
        var rows = arena.Orders.Rows;
        Work jump = new("a jump with an exact count", "query", random => WindowAt(Sort, random.Next(rows - Window.Size)));
        Work stale = new("a jump with `staleSeconds`", "query", random => $""" {jump.Members(random)},"staleSeconds":600 """);
        Work locate = new("`locate`", "locate", random => $""" "sort":"{Sort}","key":{random.Next(1, rows)} """);
        Work[] others =
        [
            new("a window of an unindexed sort", "query", random => WindowAt("quantity", random.Next(1, 5000))),
            new("a window with a sum", "query", _ => $"{WindowAt(Sort, 0)},{Sum}"),
            new("a level of 40 groups", "query", _ => $""" "groupBy":["region"],{Sum} """),
            new("a facet", "facets", _ => """ "facets":["status"] """),
        ];

        var idleBefore = Medians(server, arena.Effort, jump)[jump];
        double staleTime;
        Dictionary<Work, double> times;
        Finding againstOData;
        try
        {
            await using (new WriteLoad(arena.Orders, seed: 1))
                staleTime = Medians(server, arena.Effort, stale)[stale];

            await arena.Orders.TrackAsync();
            await UntilTrackedAsync(server, isTracked: true, arena.Cancellation);
            await using (new WriteLoad(arena.Orders, seed: 2))
            {
                times = Medians(server, arena.Effort, [jump, .. others, locate]);
                againstOData = AgainstOData(server, odata);
            }

            await CheckAsync(server);
        }
        finally
        {
            await arena.Orders.ResetAsync();
        }

        // The quicker of two idle passes is the stricter measure.
        await UntilTrackedAsync(server, isTracked: false, arena.Cancellation);
        var idle = Math.Min(idleBefore, Medians(server, arena.Effort, jump)[jump]);
        return
        [
            .. others.Prepend(jump).Select(work => Compare($"tracked: {work.Name}", times[work], 3, "an idle jump", idle)),
            Compare($"tracked: {locate.Name}", times[locate], 3, "a jump", times[jump]),
            Compare($"untracked: {stale.Name}", staleTime, 2, "an idle jump", idle),
            againstOData,
        ];
    }

    private static Finding Compare(string work, double time, double reach, string other, double otherTime) => new(
        $"{WriteLoad.PerSecond} writes a second, {work}, against {otherTime:N2} ms for {other}",
        new() { [Contender.GridApi] = $"{time:N2} ms" },
        Verdict.AtMost(reach, time / otherTime, other),
        []);

    private static string WindowAt(string sort, int start) =>
        $""" "sort":"{sort}","fields":{Fields},"start":{start},"limit":{Window.Size},"count":"exact" """;

    /// <summary>The kinds of work take turns. As many rounds go first untimed, to fill the cache and let the compiler settle.</summary>
    private static Dictionary<Work, double> Medians(RunningServer server, Effort effort, params Work[] works)
    {
        using var connection = server.Open();
        var random = new Random(1);
        var times = works.ToDictionary(work => work, _ => new List<double>());
        var timed = effort.Rounds * RequestsInRound;
        foreach (var work in Enumerable.Repeat(works, 2 * timed).SelectMany(turn => turn))
        {
            var request = Contender.Post($"{Route}/{work.Route}", $"{{{work.Members(random)}}}");
            var start = Stopwatch.GetTimestamp();
            connection.Exchange(request);
            times[work].Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            if (!connection.IsOk)
                throw new InvalidDataException($"GridApi refused {work.Name}:\n{connection.Body}");
        }

        return times.ToDictionary(pair => pair.Key, pair => Rounds.Median(pair.Value.TakeLast(timed)));
    }

    private static Finding AgainstOData(RunningServer server, RunningServer odata)
    {
        var jumps = Window.Jumps(Sort, ODataJumps, server.Orders.Rows, seed: 1);
        var means = new[] { server, odata }.ToDictionary(each => each.Contender, each =>
        {
            using var client = each.Connect();
            return jumps.Average(jump => client.Ask(jump).Milliseconds);
        });
        return new(
            $"{WriteLoad.PerSecond} writes a second, tracked: the mean of {ODataJumps} warm jumps",
            means.ToDictionary(pair => pair.Key, pair => $"{pair.Value:N1} ms"),
            Verdict.AtLeast(100, means[Contender.OData] / means[Contender.GridApi], Contender.OData.Name),
            []);
    }

    /// <summary>Once the writes have stopped, the corrected positions and count must be those of plain SQL.</summary>
    private static async Task CheckAsync(RunningServer server)
    {
        using var client = server.Connect();
        var count = await server.Orders.ReadAsync<long>("select count(*) from orders");
        foreach (var window in Window.Jumps(Sort, 2, server.Orders.Rows, seed: 2))
            client.Ask(window).RequireIds(await server.Orders.ReadIdsAsync(window), count);
    }

    private static async Task UntilTrackedAsync(RunningServer server, bool isTracked, CancellationToken cancellation)
    {
        using var connection = server.Open();
        do
        {
            await Task.Delay(100, cancellation);
            connection.Exchange(Contender.Get(Route));
        }
        while (JsonElement.Parse(connection.Body).GetProperty("tracked").GetBoolean() != isTracked);
    }

    private sealed record Work(string Name, string Route, Func<Random, string> Members);
}
