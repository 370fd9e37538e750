using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Replicas;

/// <summary>
/// A primary and its standbys. Each host is probed four times a second for its role and its position in the write-ahead log.
/// <para>
/// Writes go to the primary. A request's read goes to the next standby that lags no more than its grid allows, and has replayed both
/// this instance's last write and the position that the client has seen. Where there is none, it goes to the primary too.
/// </para>
/// </summary>
internal sealed class ReplicaSet : IConnectionSource
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan MaxProbeWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan IdleAfter = TimeSpan.FromSeconds(2);

    private readonly WalHistory history = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private readonly string connection;
    private readonly ConnectionSettings settings;
    private readonly DatabaseHost[] hosts;
    private readonly Task watching;
    private uint roundRobin;
    private long lastUse = Stopwatch.GetTimestamp();

    // No read of this instance may be behind lastWrite, a WAL position. Where a write's position could not be read, its time is recorded
    // in unplacedWriteAt, and no read may be behind that either.
    private long lastWrite;
    private long unplacedWriteAt;

    public ReplicaSet(string connection, ConnectionSettings settings, string[] names)
    {
        this.connection = connection;
        this.settings = settings;
        hosts = [.. names.Select(name => new DatabaseHost(name, settings, history))];
        watching = Task.WhenAll(hosts.Select(WatchAsync));
    }

    public int PoolSize => settings.Builder.MaxPoolSize;

    /// <summary>Whether probes stop while there are no requests.</summary>
    public bool PausesWhenIdle { get; set; }

    private bool IsPaused => PausesWhenIdle && Stopwatch.GetElapsedTime(Volatile.Read(ref lastUse)) > IdleAfter;

    public Task<T> UseAsync<T>(QueryContext context, bool writes, Func<ConnectionLease, Task<T>> work)
    {
        Task<T> OnHost(DatabaseHost host) => work(new(host.Source.CreateConnection())
        {
            Hot = host.Hot,
            Host = host.Name,
            Replay = host.Replay,
            SearchPath = settings.SearchPath,
        });

        return writes ? WriteAsync(OnHost, context) : ReadAsync(OnHost, context);
    }

    PrimarySource IConnectionSource.CreatePrimarySource(string? other, Action<NpgsqlConnectionStringBuilder> configure) =>
        PrimarySource.FromSettings(other ?? connection, configure);

    /// <summary>Makes this instance's later reads see every commit so far. Returns that position, if the primary reports it.</summary>
    public async Task<long?> MarkAsync()
    {
        var status = history.Primary is { } primary ? await primary.ProbeAnewAsync() : null;
        lock (gate)
        {
            if (status is not { IsPrimary: true, HasPositions: true })
            {
                unplacedWriteAt = Stopwatch.GetTimestamp();
                return null;
            }

            lastWrite = Math.Max(lastWrite, status.End);
            return status.End;
        }
    }

    /// <summary>
    /// Drops the prepared statements after a reload of the catalog, and keeps reads from standbys that lack the schema change.
    /// <paramref name="isDirect"/> is ignored, since each host finds that out by itself.
    /// </summary>
    public async Task ResetStatementsAsync(bool isDirect, bool isReload)
    {
        if (isReload)
        {
            await MarkAsync();
            Array.ForEach(hosts, host => host.ForgetStatements());
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (stop.IsCancellationRequested)
        {
            return;
        }

        await stop.CancelAsync();
        await Task.WhenAll(hosts.Select(host => host.DisposeAsync().AsTask()));
        await watching;
        stop.Dispose();
    }

    private async Task<T> ReadAsync<T>(Func<DatabaseHost, Task<T>> read, QueryContext context)
    {
        var ct = context.Cancellation;
        await ResumeAsync(ct);
        if (context.ReadRoute is not { HasLostStandby: false } route || await FindStandbyAsync(route, ct) is not { } standby)
        {
            return await read(await FindPrimaryAsync(ct));
        }

        try
        {
            return await read(standby);
        }
        catch (RequestException failure) when (IsCausedByHost(standby, failure))
        {
            route.HasLostStandby = true;
            if (failure.InnerException is not PostgresException { InvariantSeverity: "ERROR" })
            {
                standby.NoteFailure(failure);
            }

            throw;
        }
    }

    private async Task<T> WriteAsync<T>(Func<DatabaseHost, Task<T>> write, QueryContext context)
    {
        var ct = context.Cancellation;
        await ResumeAsync(ct);
        var primary = await FindPrimaryAsync(ct);
        try
        {
            return await write(primary);
        }
        finally
        {
            // A commit that was not confirmed may have been made all the same.
            var position = await MarkAsync();
            context.ReadRoute?.Written = position;
        }
    }

    // A data error or an internal error is caused by the query. It would recur on the next host, and empty that pool too.
    private static bool IsCausedByHost(DatabaseHost standby, RequestException failure) =>
        failure.InnerException is not (StaleSnapshotException or PostgresException { SqlState: ['X', 'X', ..] or ['2', '2', ..] })
        && (failure.Code == ErrorCode.DatabaseUnavailable || (failure.Code == ErrorCode.Timeout && standby.Status is null));

    // Another host may have become the primary during a pause.
    private async ValueTask ResumeAsync(CancellationToken ct)
    {
        if (IsPaused && history.Primary is { } primary)
        {
            await primary.ProbeAsync().WaitAsync(ct);
        }

        Volatile.Write(ref lastUse, Stopwatch.GetTimestamp());
    }

    private async Task WatchAsync(DatabaseHost host)
    {
        while (!stop.IsCancellationRequested)
        {
            if (!IsPaused)
            {
                await host.ProbeAsync();
            }

            await Task.Delay(ProbeInterval, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async ValueTask<DatabaseHost?> FindStandbyAsync(ReadRoute route, CancellationToken ct)
    {
        var needed = Math.Max(route.After, Volatile.Read(ref lastWrite));
        var since = Math.Max(history.Since, unplacedWriteAt);
        var fresh = Array.FindAll(hosts, host =>
            host.Status is { IsPrimary: false } && host.CaughtUpAt >= since && Stopwatch.GetElapsedTime(host.CaughtUpAt) < route.MaxLag);
        if (fresh.Length == 0 || history.Primary is null)
        {
            return null;
        }

        var next = Interlocked.Increment(ref roundRobin);
        if (Array.FindAll(fresh, host => host.Status?.Position >= needed) is { Length: > 0 } ready)
        {
            return ready[next % ready.Length];
        }

        // Under steady writes the last probe is always behind, although the standby itself seldom is.
        var standby = fresh[next % fresh.Length];
        await ((Task)standby.ProbeAsync()).WaitAsync(MaxProbeWait, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return standby.Status is { IsPrimary: false } status && status.Position >= needed ? standby : null;
    }

    private async ValueTask<DatabaseHost> FindPrimaryAsync(CancellationToken ct)
    {
        if (history.Primary is { Status.IsPrimary: true } known)
        {
            return known;
        }

        await foreach (var answered in Task.WhenEach(hosts.Select(host => host.ProbeAsync())).WithCancellation(ct))
        {
            if (await answered is { IsPrimary: true })
            {
                break;
            }
        }

        if (history.Primary is { Status.IsPrimary: true } found)
        {
            return found;
        }

        throw new RequestException(
            ErrorCode.DatabaseUnavailable,
            "None of the database's hosts answers as the primary. Try again shortly.",
            hosts.FirstOrDefault(host => host.Status is null)?.Failure);
    }
}
