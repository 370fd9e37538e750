using System.Diagnostics;
using System.Net.Http.Json;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>A bulk update of 100,000 rows, against the plain statement. Both write to a copy of the table with its primary key alone.</summary>
internal sealed class BulkLine : ILine
{
    private const int Rows = 100_000;
    private const string Settings = """{"grids": {"bulk_orders": {"editable": true}}}""";

    public string Name => "bulk";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var orders = arena.Orders;
        await orders.ExecuteAsync(
            "drop table if exists bulk_orders",
            $"create table bulk_orders as select * from orders where id <= {3 * Rows}",
            "alter table bulk_orders add primary key (id)");
        try
        {
            using var server = await arena.StartGridApiAsync(Settings);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var rows = Math.Min(Rows, orders.Rows);
            var url = $"http://127.0.0.1:{server.Port}/api/v1/grids/bulk_orders/bulk";
            async Task BulkAsync(string note)
            {
                var bulk = new { action = "update", filter = $"id <= {rows}", values = new { note }, expect = rows };
                using var reply = await http.PostAsJsonAsync(url, bulk);
                reply.EnsureSuccessStatusCode();
            }

            Task PlainAsync(string note) => orders.ExecuteAsync($"update bulk_orders set note = '{note}' where id <= {rows}");

            // The first round, which is not counted, warms the server.
            (Func<string, Task> Run, List<double> Seconds)[] sides = [(BulkAsync, []), (PlainAsync, [])];
            for (var round = 0; round <= arena.Effort.Rounds; round++)
            {
                foreach (var (run, seconds) in Rounds.Turns(sides, round))
                {
                    await orders.ExecuteAsync("vacuum analyze bulk_orders");
                    var start = Stopwatch.GetTimestamp();
                    await run($"{start}");
                    seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
                }
            }

            var own = Rounds.Median(sides[0].Seconds.Skip(1));
            var plain = Rounds.Median(sides[1].Seconds.Skip(1));
            var work = $"a bulk update of {rows:N0} rows, against {plain:N2} s for the plain statement";
            return [new(work, new() { [Contender.GridApi] = $"{own:N2} s" }, Verdict.AtMost(1.5, own / plain, "SQL"), [])];
        }
        finally
        {
            await orders.ExecuteAsync("drop table bulk_orders");
        }
    }
}
