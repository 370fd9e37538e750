using System.Diagnostics;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>
/// A CSV file imported into an empty table with a primary key, against psql, and against a tenth of the file. The geometry is left out,
/// since psql reads it in another form.
/// </summary>
internal sealed class ImportLine : ILine
{
    private const string Columns = "id, customer, status, region, quantity, total, discount, is_gift, ordered_at, shipped_on, note";
    private const string Settings = """{"grids": {"imported": {"editable": true}}}""";
    private const int MaxMegabytes = 300;
    private const int MaxRounds = 3;

    public string Name => "import";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var orders = arena.Orders;
        var rows = Math.Min(orders.Rows, OrdersDatabase.Million);
        var folder = Directory.CreateTempSubdirectory("gridapi-import-");
        await orders.ExecuteAsync(
            "drop table if exists imported", $"create table imported as select {Columns} from orders limit 0", "alter table imported add primary key (id)");
        try
        {
            var whole = await WriteFileAsync(orders, folder, rows);
            var tenth = await WriteFileAsync(orders, folder, rows / 10);
            using var server = await arena.StartGridApiAsync(Settings);

            // The first import, which is not counted, warms the server.
            await TimeAsync(orders, rows / 10, () => ImportAsync(server, tenth));
            var load = $@"\copy imported from '{whole}' with (format csv, header)";
            var passes = new List<(double Own, double Small, double Copy)>();
            while (passes.Count < Math.Min(arena.Effort.Rounds, MaxRounds))
            {
                passes.Add((
                    await TimeAsync(orders, rows, () => ImportAsync(server, whole)),
                    await TimeAsync(orders, rows / 10, () => ImportAsync(server, tenth)),
                    await TimeAsync(orders, rows, () => PsqlAsync(orders, load))));
            }

            var own = Rounds.Median(passes.Select(pass => pass.Own));
            var small = Rounds.Median(passes.Select(pass => pass.Small));
            var copy = Rounds.Median(passes.Select(pass => pass.Copy));
            var megabytes = server.PeakBytes / 1e6;
            Dictionary<Contender, string> figure = new() { [Contender.GridApi] = $"{own:N2} s" };
            return
            [
                new($"{rows:N0} rows of CSV imported, against {copy:N2} s for psql's `\\copy`", figure, Verdict.AtMost(3, own / copy, "psql"), []),
                new($"the same, against {small:N2} s for a tenth of the rows", figure, Verdict.AtMost(10, own / small, "a tenth"), []),
                Finding.Alone("the server's peak memory over those imports", $"{megabytes:N0} MB", $"under {MaxMegabytes} MB", megabytes < MaxMegabytes),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
            await orders.ExecuteAsync("drop table imported");
        }
    }

    private static async Task<string> WriteFileAsync(OrdersDatabase orders, DirectoryInfo folder, int rows)
    {
        var path = Path.Combine(folder.FullName, $"{rows}.csv");
        await PsqlAsync(orders, $@"\copy (select {Columns} from orders where id <= {rows} order by id) to '{path}' with (format csv, header)");
        return path;
    }

    private static async Task<double> TimeAsync(OrdersDatabase orders, int rows, Func<Task> load)
    {
        await orders.ExecuteAsync("truncate imported", "checkpoint");
        var start = Stopwatch.GetTimestamp();
        await load();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (await orders.ReadAsync<long>("select count(*) from imported") is var stored && stored != rows)
            throw new InvalidDataException($"An import stored {stored} rows rather than {rows}.");
        return seconds;
    }

    private static async Task ImportAsync(RunningServer server, string path)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var file = new StreamContent(File.OpenRead(path)) { Headers = { ContentType = new("text/csv") } };
        using var reply = await http.PostAsync($"http://127.0.0.1:{server.Port}/api/v1/grids/imported/import", file);
        if (!reply.IsSuccessStatusCode)
            throw new InvalidDataException($"GridApi refused the import: {await reply.Content.ReadAsStringAsync()}");
    }

    private static async Task PsqlAsync(OrdersDatabase orders, string command)
    {
        using var process = Process.Start(await Psql.StartInfoAsync(orders, command))!;
        await process.WaitForExitAsync();
    }
}
