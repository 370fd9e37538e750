using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>A window with the labels of three foreign keys, against the same window without them.</summary>
internal sealed class LabelsLine : ILine
{
    private const int Sales = 200_000;
    private const int WarmUpRounds = 4;

    private static readonly (string Table, int Rows)[] Related = [("customer", 50_000), ("product", 2_000), ("store", 20)];

    public string Name => "labels";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        await using var scratch = new ScratchDatabase(arena, "labelled");
        await scratch.CreateAsync();
        await LoadAsync(scratch.Database);
        using var server = await scratch.ServeAsync();
        using var connection = server.Open();
        bool[] kinds = [true, false];
        var times = kinds.ToDictionary(kind => kind, _ => new List<double>());
        for (var round = -WarmUpRounds; round < arena.Effort.Rounds; round++)
        {
            foreach (var hasLabels in Rounds.Turns(kinds, round + WarmUpRounds))
            {
                var median = TimeWindows(connection, hasLabels, arena.Effort.Burst, new(round));
                await server.WaitUntilIdleAsync();
                times[hasLabels].AddRange(round >= 0 ? [median] : []);
            }
        }

        var labelled = Rounds.Median(times[true]);
        var plain = Rounds.Median(times[false]);
        var verdict = Verdict.AtMost(1.5, labelled / plain, $"none, {plain:N2} ms");
        return [new("A window of 100 with labels for three keys", new() { [Contender.GridApi] = $"{labelled:N2} ms" }, verdict, [])];
    }

    private static async Task LoadAsync(OrdersDatabase database) => await database.ExecuteAsync(
    [
        .. Related.Select(each =>
            $"create table {each.Table} as select n as id, '{each.Table} ' || n as name from generate_series(1, {each.Rows}) n;"
            + $"alter table {each.Table} add primary key (id)"),
        $"""
        create table sale as select n as id,
          {string.Join(", ", Related.Select(each => $"1 + abs(hashtext('{each.Table}' || n) % {each.Rows}) as {each.Table}_id"))},
          n % 9 + 1 as quantity, (n % 5000 / 7.0)::numeric(10, 2) as total, timestamptz '2024-01-01' + n * interval '1 minute' as sold_at,
          md5(n::text) as note
        from generate_series(1, {Sales}) n
        """,
        "alter table sale add primary key (id)",
        .. Related.Select(each => $"alter table sale add foreign key ({each.Table}_id) references {each.Table}"),
        "vacuum analyze",
    ]);

    /// <summary>The median time of the windows of one burst, each at a random row, and with no count.</summary>
    private static double TimeWindows(HttpConnection connection, bool hasLabels, TimeSpan burst, Random random)
    {
        var times = new List<double>();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < burst;)
        {
            var request = Contender.Post("/api/v1/grids/sale/query", $$"""
                {"filter":"id > {{random.Next(Sales - 1000)}}","limit":100,"count":"none","labels":{{(hasLabels ? "true" : "false")}}}
                """);
            var start = Stopwatch.GetTimestamp();
            connection.Exchange(request);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        if (!connection.IsOk || connection.Body.Contains("\"store_id\":\"store ", StringComparison.Ordinal) != hasLabels)
        {
            throw new InvalidDataException($"The window is not as asked:\n{connection.Head}{connection.Body}");
        }

        return Rounds.Median(times);
    }
}
