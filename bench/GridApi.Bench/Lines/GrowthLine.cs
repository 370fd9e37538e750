using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;
using GridApi.Server.Hosting;
using static GridApi.Bench.Measuring.Bodies;

namespace GridApi.Bench.Lines;

/// <summary>A first window at two sizes of a filter. The server runs inside the driver, which alone can count what it allocates.</summary>
internal sealed class GrowthLine : ILine
{
    private const int Factor = 10;

    // Buffers grow by doubling, so linear work may come out a little above the factor.
    private const int MaxGrowth = 12;
    private const int RequestsPerRound = 5;

    private static readonly (string What, int Size, Func<int, string> Filter)[] Filters =
    [
        ("conditions", 40, size => Repeat("{'and':[…]}", size, index => $"{{'field':'total','op':'ne','value':{index}.5}}")),
        ("list values", 2000, size => Repeat("{'field':'id','op':'in','value':[…]}", size, index => $"{(7 * index) + 1}")),
        ("vertices", 5000, Polygon),
    ];

    public string Name => "growth";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var options = new ServerOptions { Connection = arena.Orders.ConnectionString, Urls = "http://127.0.0.1:0" };
        await using var server = await GridServer.StartAsync(options, arena.Cancellation);
        using var connection = new HttpConnection(new Uri(server.Addresses[0]).Port, arena.Cancellation);
        List<Finding> findings = [];
        foreach (var (what, size, filter) in Filters)
        {
            var usual = Measure(connection, filter(size), arena.Effort);
            var large = Measure(connection, filter(Factor * size), arena.Effort);
            Finding Growth(string measure, double from, double to, string unit) => new(
                $"{measure} from {size:N0} to {Factor * size:N0} {what}",
                new() { [Contender.GridApi] = $"{from:N1} to {to:N1} {unit}" },
                new($"{to / from:N2}x", $"within {MaxGrowth}x", to / from <= MaxGrowth),
                []);
            findings.Add(Growth("time", usual.Milliseconds, large.Milliseconds, "ms"));
            findings.Add(Growth("allocation", usual.Megabytes, large.Megabytes, "MB"));
        }

        return findings;
    }

    /// <summary>The first round is not counted.</summary>
    private static (double Milliseconds, double Megabytes) Measure(HttpConnection connection, string filter, Effort effort)
    {
        var request = Request("query", $"{{'filter':{filter},'count':'none'}}");
        var samples = Enumerable.Range(0, RequestsPerRound * (effort.Rounds + 1)).Select(_ =>
        {
            var (bytes, start) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
            connection.Exchange(request);
            return connection.IsOk
                ? (Time: Stopwatch.GetElapsedTime(start).TotalMilliseconds, Bytes: GC.GetTotalAllocatedBytes(precise: true) - bytes)
                : throw new InvalidDataException($"GridApi refused a filter within its limits:\n{connection.Head}{connection.Body}");
        }).ToList()[RequestsPerRound..];
        return (Rounds.Median(samples.Select(each => each.Time)), Rounds.Median(samples.Select(each => each.Bytes / 1e6)));
    }
}
