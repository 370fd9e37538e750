using System.Diagnostics;
using GridApi.Core.Errors;

namespace GridApi.Bench.Contenders;

/// <summary>A contender's process, which runs until it is disposed.</summary>
internal sealed class RunningServer(Contender contender, OrdersDatabase orders, Launch launch, CancellationToken cancellation) : IDisposable
{
    private const string Announcement = "Listening on ";

    private readonly Process process = Start([.. contender.Command, .. launch.Arguments], orders.ConnectionString, launch.HeapBytes);
    private int port;

    public Contender Contender => contender;

    public OrdersDatabase Orders => orders;

    public int Port => port;

    /// <summary>The bearer token that its clients send, if it needs one.</summary>
    public string? Token { get; set; }

    /// <summary>The most that it has had resident, or where the system keeps no such figure, what it has now.</summary>
    public long PeakBytes => Math.Max(ResidentBytes, process.PeakWorkingSet64);

    public long ResidentBytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64;
        }
    }

    /// <summary>Starts a server, which the caller disposes, and waits until it listens.</summary>
    public static async Task<RunningServer> StartAsync(
        Contender contender, OrdersDatabase orders, Launch launch, CancellationToken cancellation)
    {
        var server = new RunningServer(contender, orders, launch, cancellation);
        try
        {
            await server.WaitUntilListeningAsync();
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    private async Task WaitUntilListeningAsync()
    {
        while (await process.StandardOutput.ReadLineAsync(cancellation) is { } line)
        {
            if (line.StartsWith(Announcement, StringComparison.Ordinal))
            {
                port = new Uri(line[Announcement.Length..]).Port;
                return;
            }
        }

        throw new SetupException($"{contender.Name} ended before it listened. Its own message is above.");
    }

    /// <summary>Waits until it uses next to no processor time.</summary>
    public async Task WaitUntilIdleAsync()
    {
        var pause = TimeSpan.FromMilliseconds(200);
        TimeSpan before;
        do
        {
            before = process.TotalProcessorTime;
            await Task.Delay(pause, cancellation);
            process.Refresh();
        }
        while (process.TotalProcessorTime - before > pause / 10);
    }

    public Client Connect() => new(contender, Open(), Token);

    public HttpConnection Open() => new(port, cancellation);

    public void Dispose()
    {
        using (process)
        {
            process.Kill();
            process.WaitForExit();
        }
    }

    /// <summary>Every contender runs on GridApi's runtime configuration, so their GC and compiler settings cannot drift apart.</summary>
    private static Process Start(IReadOnlyList<string> command, string connection, long? heapBytes)
    {
        var start = new ProcessStartInfo("dotnet", ["exec", "--runtimeconfig", "gridapi.runtimeconfig.json", .. command])
        {
            WorkingDirectory = AppContext.BaseDirectory,
            RedirectStandardOutput = true,
            Environment = { ["GRIDAPI_CONNECTION"] = connection },
        };
        if (heapBytes is not null)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{heapBytes:X}";
        return Process.Start(start)!;
    }
}
