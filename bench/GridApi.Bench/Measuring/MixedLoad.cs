using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using GridApi.Bench.Contenders;

namespace GridApi.Bench.Measuring;

/// <summary>Users who never pause: of twenty turns, ten are windows, two jumps, two counts, one groups and five increments.</summary>
internal sealed class MixedLoad(RunningServer server)
{
    private const string Grid = "/api/v1/grids/orders";

    // So few that edits meet.
    private const int EditedRows = 200;

    private readonly ConcurrentDictionary<int, long> statuses = [];
    private long increments;

    /// <summary>How many the server said that it saved.</summary>
    public long Increments => increments;

    public long Replies(Func<int, bool> hasStatus) => statuses.Where(pair => hasStatus(pair.Key)).Sum(pair => pair.Value);

    public Task RunAsync(int connections, TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        return Task.WhenAll(Enumerable.Range(0, connections).Select(seed => Task.Factory.StartNew(
            () =>
            {
                using var connection = server.Open();
                for (var random = new Random(seed); clock.Elapsed < duration;)
                    TakeTurn(connection, random);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
    }

    private void TakeTurn(HttpConnection connection, Random random)
    {
        var (turn, cheap) = (random.Next(20), $$"""{"field":"total","op":"lt","value":{{1 + random.Next(200)}}}""");
        if (turn >= 15)
        {
            Increment(connection, $"{Grid}/rows/{1 + random.Next(EditedRows)}");
            return;
        }

        Send(connection, turn switch
        {
            < 10 => server.Contender.Request(HotLoad.NextWindow(random)),
            < 12 => server.Contender.Request(new("total", random.Next(server.Orders.Rows - Window.Size)) { Counted = false }),
            < 14 => Contender.Post($"{Grid}/query", $$"""{"filter":{{cheap}},"sort":"total","count":"exact"}"""),
            _ => Contender.Post(
                $"{Grid}/query", $$"""{"filter":{{cheap}},"groupBy":["region"],"aggregates":[{"field":"quantity","fn":"sum"}]}"""),
        });
    }

    private void Increment(HttpConnection connection, string path)
    {
        if (!Send(connection, Contender.Get(path)))
            return;

        var row = JsonElement.Parse(connection.Body);
        var change = $$"""{"quantity":{{row.GetProperty("quantity").GetInt32() + 1}},"_version":"{{row.GetProperty("_version")}}"}""";
        if (Send(connection, Contender.Post(path, change, "PATCH")))
            Interlocked.Increment(ref increments);
    }

    private bool Send(HttpConnection connection, string request)
    {
        connection.Exchange(request);
        statuses.AddOrUpdate(connection.Status, 1, (_, count) => count + 1);
        return connection.Status is 200 or 409 or 429 or >= 500
            ? connection.IsOk
            : throw new InvalidDataException($"GridApi refused {request}\n{connection.Head}{connection.Body}");
    }
}
