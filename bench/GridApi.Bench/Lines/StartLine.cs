using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>The time to start on many tables, and what a change of one of them costs the requests to another.</summary>
internal sealed class StartLine : ILine
{
    private const int Few = 200;
    private const int Many = 2_000;
    private const int MaxRounds = 3;

    public string Name => "start";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        await using var scratch = new ScratchDatabase(arena, "many_tables");
        await scratch.CreateAsync();
        var rounds = Math.Min(arena.Effort.Rounds, MaxRounds);
        await AddTablesAsync(scratch, 0, Few);
        var few = (await TimeStartsAsync(scratch, rounds, ["--editable"]))[0];
        await AddTablesAsync(scratch, Few, Many);
        var many = await TimeStartsAsync(scratch, rounds, ["--editable"], []);
        var (reload, slowest) = await TimeReloadAsync(scratch);
        static Finding Found(string work, string figure, Verdict verdict) => new(work, new() { [Contender.GridApi] = figure }, verdict, []);
        return
        [
            Found($"Start with {Many:N0} editable grids", $"{many[0]:N0} ms", Verdict.AtMost(2, many[0] / many[1], "read-only")),
            Found($"The same, against {Few}", $"{few:N0} ms for {Few}", Verdict.AtMost(Many / Few, many[0] / few, $"{Few} grids")),
            Found(
                "The slowest window of one grid while another's table changes",
                $"{slowest:N0} ms",
                Verdict.AtMost(0.25, slowest / reload, $"the reload, {reload:N0} ms")),
        ];
    }

    // Each table is a transaction of its own, so that their locks fit in the default lock table.
    private static async Task AddTablesAsync(ScratchDatabase scratch, int first, int end) => await scratch.Database.ExecuteAsync(
        "set synchronous_commit = off",
        $$"""
        do $$ begin for n in {{first}}..{{end - 1}} loop
          execute format('create table t%s (id int primary key, name varchar(40) not null, parent_id int references t%s,
            state varchar(8) check (state in (''new'', ''paid'')), total int, made_at timestamptz default now())', n, n / 2);
          commit;
        end loop; end $$
        """,
        "analyze pg_class, pg_attribute, pg_constraint, pg_index, pg_depend, pg_trigger, pg_type");

    /// <summary>The median time from the launch to listening, for each list of arguments.</summary>
    private static async Task<double[]> TimeStartsAsync(ScratchDatabase scratch, int rounds, params string[][] launches)
    {
        var times = launches.ToDictionary(launch => launch, _ => new List<double>());
        foreach (var launch in Enumerable.Range(0, rounds).SelectMany(round => Rounds.Turns(launches, round)))
        {
            var start = Stopwatch.GetTimestamp();
            using var server = await scratch.ServeAsync(launch);
            times[launch].Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return [.. launches.Select(launch => Rounds.Median(times[launch]))];
    }

    /// <summary>How long a new column takes to be served, and the slowest reply of another grid meanwhile.</summary>
    private static async Task<(double Reload, double Slowest)> TimeReloadAsync(ScratchDatabase scratch)
    {
        using var server = await scratch.ServeAsync("--editable");
        using var reader = server.Open();
        using var asker = server.Open();
        static double Time(HttpConnection connection, string grid, string query)
        {
            var start = Stopwatch.GetTimestamp();
            connection.Exchange(Contender.Post($"/api/v1/grids/{grid}/query", query));
            return connection.IsOk ? Stopwatch.GetElapsedTime(start).TotalMilliseconds : throw new InvalidDataException(connection.Body);
        }

        _ = Enumerable.Range(0, 200).Sum(_ => Time(reader, "t1", "{}"));
        await scratch.Database.ExecuteAsync($"alter table t{Many - 1} add column added int");

        // A request for a field that is not known yet waits for the reload.
        var reload = Task.Run(() => Time(asker, $"t{Many - 1}", """{"fields": ["added"]}"""));
        var slowest = 0.0;
        while (!reload.IsCompleted)
        {
            slowest = Math.Max(slowest, Time(reader, "t1", "{}"));
            await Task.Delay(5);
        }

        return (await reload, slowest);
    }
}
