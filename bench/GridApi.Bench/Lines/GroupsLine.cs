using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;
using Npgsql;

namespace GridApi.Bench.Lines;

/// <summary>An uncached level of groups, with its count and totals, against hand-written SQL for the same, and for its rows alone.</summary>
internal sealed class GroupsLine : ILine
{
    private const double Reach = 1.3;
    private const int TurnsInRound = 3;
    private const string Summary = "count(*) over (), sum(sum(total)) over (), sum(sum(quantity)) over () / sum(count(quantity)) over ()";

    private static readonly Level[] Levels =
    [
        new("region", "region", """ "groupBy":["region"] """, "true"),
        new("ordered_at", "date_trunc('month', ordered_at at time zone 'Europe/Paris')::date",
            """ "groupBy":["status",{"field":"ordered_at","by":"month"}],"groupKeys":["paid"],"timeZone":"Europe/Paris" """,
            "status = 'paid'"),
        new("customer", "customer", """ "groupBy":["customer"] """, "true"),
    ];

    public string Name => "groups";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var address = new Uri($"http://127.0.0.1:{(await arena.GridApiAsync()).Port}");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        await using var database = NpgsqlDataSource.Create(arena.Orders.ConnectionString);
        List<Finding> findings = [];
        foreach (var level in Levels)
        {
            Func<Task<string[]>>[] ways =
                [() => AskAsync(http, level), () => SelectAsync(database, level, Summary), () => SelectAsync(database, level, "0, 0")];
            var (given, expected) = (await ways[0](), await ways[1]());
            if (!given.SequenceEqual(expected))
                throw new InvalidDataException($"GridApi and SQL give different groups by {level.Field}.");

            var times = ways.ToDictionary(relations => relations, _ => new List<double>());
            for (var turn = 0; turn < arena.Effort.Rounds * TurnsInRound; turn++)
            {
                foreach (var relations in Rounds.Turns(ways, turn))
                {
                    await arena.Orders.MakeColdAsync();
                    var start = Stopwatch.GetTimestamp();
                    await relations();
                    times[relations].Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                }
            }

            var (own, sql, rowsAlone) = (Rounds.Median(times[ways[0]]), Rounds.Median(times[ways[1]]), Rounds.Median(times[ways[2]]));
            findings.Add(new(
                $"groups by `{level.Field}` with their count and totals, against {sql:N1} ms for SQL ({rowsAlone:N1} for the rows alone)",
                new() { [Contender.GridApi] = $"{own:N1} ms" },
                Verdict.AtMost(Reach, own / sql, "hand-written SQL"),
                []));
        }

        return findings;
    }

    private static async Task<string[]> AskAsync(HttpClient http, Level level)
    {
        using var body = new StringContent(
            $$"""{{{level.Members}},"aggregates":[{"field":"total","fn":"sum"},{"field":"quantity","fn":"avg"}]}""");
        using var response = await http.PostAsync("/api/v1/grids/orders/query", body);
        var reply = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        var summary = $"{reply.GetProperty("rowCount")} {reply.GetProperty("totals").GetProperty("total_sum").GetDecimal():F2}";
        return
        [
            .. reply.GetProperty("rows").EnumerateArray().Select(row =>
                $"{row.GetProperty(level.Field)} {row.GetProperty("_count")} {row.GetProperty("total_sum").GetDecimal():F2} {summary}"),
        ];
    }

    private static async Task<string[]> SelectAsync(NpgsqlDataSource database, Level level, string summary)
    {
        await using var command = database.CreateCommand(
            $"select {level.Key}, count(*), sum(total), avg(quantity), {summary} from orders where {level.Where} " +
            $"group by 1 order by 1 limit {Window.Size}");
        await using var reader = await command.ExecuteReaderAsync();
        List<string> groups = [];
        while (await reader.ReadAsync())
        {
            var key = reader[0] is DateOnly day ? $"{day:O}" : reader[0];
            groups.Add($"{key} {reader.GetInt64(1)} {reader.GetDecimal(2):F2} {reader[4]} {reader[5]:F2}");
        }

        return [.. groups];
    }

    private sealed record Level(string Field, string Key, string Members, string Where);
}
