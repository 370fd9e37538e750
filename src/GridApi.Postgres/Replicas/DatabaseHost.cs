using System.Diagnostics;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Replicas;

/// <summary>One server of a replica set: its connection pool, and its status at the last probe.</summary>
internal sealed class DatabaseHost : IAsyncDisposable
{
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(5);

    // Probes have their own connection outside the pool, so that a busy host is not taken for a dead one.
    private readonly NpgsqlDataSource probes;
    private readonly WalHistory history;
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private HotStatements hot = new();
    private Task<HostStatus?> probe = Task.FromResult<HostStatus?>(null);
    private bool hasPositions = true;

    public DatabaseHost(string name, ConnectionSettings connection, WalHistory history)
    {
        Name = name;
        this.history = history;
        Source = connection.CreateSource(ChooseHost);
        probes = connection.CreateSource(settings =>
        {
            ChooseHost(settings);
            settings.MinPoolSize = 0;
            settings.MaxPoolSize = 1;
            settings.MaxAutoPrepare = 0;
            settings.CancellationTimeout = -1;
            settings.ApplicationName = "gridapi watch";
        });
    }

    public string Name { get; }

    public NpgsqlDataSource Source { get; }

    public ReplayMonitor Replay { get; } = new();

    /// <summary>The result of the last probe, or null while the host does not answer.</summary>
    public HostStatus? Status { get; private set; }

    public Exception? Failure { get; private set; }

    /// <summary>For a standby, the latest time at which the primary had written no more than the standby has now replayed.</summary>
    public long CaughtUpAt { get; private set; }

    public HotStatements? Hot => Status is { IsDirect: true } ? hot : null;

    /// <summary>Reads the host's status, or joins a probe that is already running.</summary>
    public Task<HostStatus?> ProbeAsync()
    {
        lock (gate)
        {
            if (probe.IsCompleted && !stop.IsCancellationRequested)
            {
                probe = Task.Run(AskAsync);
            }

            return probe;
        }
    }

    /// <summary>Reads the host's status, with a result that is no older than this call.</summary>
    public async Task<HostStatus?> ProbeAnewAsync()
    {
        var now = Stopwatch.GetTimestamp();
        return await ProbeAsync() is { } status && status.AskedAt > now ? status : await ProbeAsync();
    }

    /// <summary>Takes the host out of service until it answers a probe.</summary>
    public void NoteFailure(Exception failure)
    {
        Status = null;
        Failure = failure;
    }

    public void ForgetStatements()
    {
        hot = new();
        Source.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await ProbeAsync();
        await probes.DisposeAsync();
        await Source.DisposeAsync();
        stop.Dispose();
    }

    private void ChooseHost(NpgsqlConnectionStringBuilder settings)
    {
        settings.Host = Name;
        settings.Remove("Target Session Attributes");
    }

    private async Task<HostStatus?> AskAsync()
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        deadline.CancelAfter(ProbeTimeout);
        try
        {
            var status = await HostStatus.ReadAsync(probes, Stopwatch.GetTimestamp(), hasPositions, deadline.Token);
            hasPositions = status.HasPositions;
            if (status.IsPrimary)
            {
                history.Add(this, status);
            }
            else if (status.IsStreaming)
            {
                CaughtUpAt = history.TimeOf(status.Position);
            }

            return Status = status;
        }
        catch (Exception failure)
        {
            // Any failure is caught, since the other hosts must still be probed.
            NoteFailure(failure);
            Source.Clear();
            return null;
        }
    }
}
