using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Net.Http.Json;
using System.Text;
using GridApi.Tests.Access;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;
using GridApi.Tests.Replicas;
using Npgsql;

namespace GridApi.Tests.Monitoring;

public sealed class MonitoringTests
{
    private const string Secret = "hushhush";
    private const string TraceId = "0af7651916cd43dd8448eb211c80319c";

    private const string Schema = """
        create table notes (id text primary key, size int);
        insert into notes values ('hushhush', 1), ('b', 2), ('c', 3);
        create view slow as select * from notes where (select pg_sleep(0.01)::text) = '';
        create function fail(id text, state text) returns boolean language plpgsql as
            'begin raise exception ''bad %'', id using errcode = state; end';
        create view refusing as select * from notes where fail(id, 'P0001');
        create view broken as select * from notes where fail(id, 'ZZ999');
        """;

    private const string Settings = $$"""
        { {{Tokens.Auth}}, "limits": {"slowQuerySeconds": 3600},
          "grids": {"notes": {"editable": true}, "refusing": {"key": "id"}, "broken": {"key": "id"},
                    "slow": {"key": "id", "limits": {"slowQuerySeconds": 0.005} } } }
        """;

    [Fact]
    public async Task Logs_spans_and_metrics_tell_what_happened_and_hold_nothing_that_was_sent()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var collector = await MockCollector.StartAsync();
        var (config, token) = (Path.GetTempFileName(), Tokens.For($"{{'sub': '{Secret}'}}"));
        await File.WriteAllTextAsync(config, Settings);
        await using var serve = new GridApiProcess(
            ["serve", "--urls=http://127.0.0.1:0", "--config", config, "--json-logs"],
            ("DATABASE_URL", database.ConnectionString),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("no_proxy", "127.0.0.1"));
        var address = await serve.ReadUntilAsync("Listening on ");
        File.Delete(config);

        var statuses = await CallAsync(address, token);

        Assert.Equal([200, 200, 503, 500, 404, 400, 422, 401], statuses);
        var log = (await serve.TerminateAsync()).Errors;
        var entries = log.Split('\n').Select(line => Json.Parse(line).GetProperty("State")).ToList();
        string Logged(string grid, string member) =>
            entries.Single(entry => entry.GetProperty("Grid").GetString() == grid).GetProperty(member).ToString();
        Assert.Equal(3, entries.Count);
        Assert.Equal(("plain", "api/v1/grids/{grid}/query"), (Logged("slow", "Strategy"), Logged("slow", "Route")));
        Assert.Matches(@"^SELECT .*""slow"".*\$1", Logged("slow", "Sql"));
        Assert.Contains("P0001", Logged("refusing", "Cause"));
        Assert.Contains("ZZ999", Logged("broken", "Cause"));

        var (spans, metrics) = (collector.SentTo("/v1/traces"), collector.SentTo("/v1/metrics"));
        var traceId = Encoding.Latin1.GetString(Convert.FromHexString(TraceId));
        string[] inSpans = ["GET api/v1/grids/{grid}/rows/{key}", "notes", "plain", traceId];
        Assert.All(inSpans, text => Assert.Contains(text, spans, StringComparison.Ordinal));
        string[] inMetrics = ["gridapi.request.duration", "gridapi.rows", "gridapi.errors", "notes", "plain", "database_unavailable"];
        Assert.All(inMetrics, text => Assert.Contains(text, metrics, StringComparison.Ordinal));
        string[] secrets = [Secret, "7654321", token, Tokens.Key, new NpgsqlConnectionStringBuilder(database.ConnectionString).Password!];
        Assert.All(secrets, text => Assert.DoesNotContain(text, log + spans + metrics + serve.Output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Rows_and_errors_are_counted_by_grid()
    {
        var counted = new ConcurrentQueue<(string, long)>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is Counter<long> { Meter.Name: "GridApi" })
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
        {
            if (tags.ToArray().Contains(new("gridapi.grid", "metered")))
                counted.Enqueue((instrument.Name, value));
        });
        listener.Start();
        await using var database = await TestDatabase.CreateBareAsync("create table metered as select generate_series(1, 7) as id");
        await using var server = await TestServer.StartAsync(database);

        await server.QueryAsync("METERED", new { limit = 3 });
        await server.GetAsync(TestServer.PathOf("metered", "export"));
        await server.QueryAsync("metered", new { limit = -1 });

        // A request is counted after its reply has been sent.
        await Replicated.UntilAsync(() => Task.FromResult(counted.Count == 3));
        Assert.Equal([("gridapi.errors", 1), ("gridapi.rows", 3), ("gridapi.rows", 7)], counted.Order());
    }

    private static async Task<int[]> CallAsync(string address, string token)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"{address}/api/v1/grids/") };
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        http.DefaultRequestHeaders.Add("traceparent", $"00-{TraceId}-b7ad6b7169203331-01");
        List<HttpResponseMessage> replies =
        [
            await http.GetAsync($"notes/rows/{Secret}"),
            await http.PostAsJsonAsync("slow/query", new { filter = $"id = '{Secret}' and size < 7654321", search = Secret }),
            await http.GetAsync($"refusing/rows/{Secret}"),
            await http.GetAsync($"broken/rows/{Secret}"),
            await http.GetAsync($"{Secret}/rows"),
            await http.GetAsync($"notes/rows?{Secret}={Secret}"),
            await http.PatchAsJsonAsync($"notes/rows/{Secret}", new { size = Secret }),
        ];
        http.DefaultRequestHeaders.Authorization = new("Bearer", Secret);
        replies.Add(await http.GetAsync("notes/rows"));
        return [.. replies.Select(reply => (int)reply.StatusCode)];
    }
}
