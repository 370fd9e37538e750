using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>The whole table as CSV, against psql. Both send every column in the key's order, and the driver counts the lines.</summary>
internal sealed class ExportLine : ILine
{
    private const string Copy = @"\copy (select * from orders order by id) to pstdout with (format csv, header)";

    public string Name => "export";

    public bool IsAboutSize => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var server = await arena.GridApiAsync();
        var psql = await Psql.StartInfoAsync(arena.Orders, Copy);
        (Func<long> Run, List<double> Seconds)[] sides = [(() => Download(server), []), (() => RunCopy(psql), [])];

        // The first round, which is not counted, warms the export's code and the table's pages.
        for (var round = 0; round <= arena.Effort.Rounds; round++)
        {
            foreach (var (run, seconds) in Rounds.Turns(sides, round))
            {
                var start = Stopwatch.GetTimestamp();
                var rows = run() - 1;
                seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
                if (rows != arena.Orders.Rows)
                    throw new InvalidDataException($"An export had {rows} rows rather than {arena.Orders.Rows}.");
            }
        }

        var (own, copy) = (Rounds.Median(sides[0].Seconds.Skip(1)), Rounds.Median(sides[1].Seconds.Skip(1)));
        return
        [
            new(
                $"every row as CSV, against {copy:N2} s for psql's `\\copy`",
                new() { [Contender.GridApi] = $"{own:N2} s" },
                Verdict.AtMost(2, own / copy, "psql"),
                []),
        ];
    }

    private static long Download(RunningServer server)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{server.Port}/api/v1/grids/orders/export");
        using var reply = http.Send(request, HttpCompletionOption.ResponseHeadersRead);
        using var body = reply.Content.ReadAsStream();
        return reply.IsSuccessStatusCode
            ? CountLines(body)
            : throw new InvalidDataException($"GridApi refused the export: {new StreamReader(body).ReadToEnd()}");
    }

    private static long RunCopy(ProcessStartInfo psql)
    {
        psql.RedirectStandardOutput = true;
        using var process = Process.Start(psql)!;
        var lines = CountLines(process.StandardOutput.BaseStream);
        process.WaitForExit();
        return lines;
    }

    private static long CountLines(Stream stream)
    {
        var buffer = new byte[256 * 1024];
        long lines = 0;
        for (int count; (count = stream.Read(buffer)) > 0;)
            lines += buffer.AsSpan(0, count).Count((byte)'\n');
        return lines;
    }
}
