using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using Npgsql;

namespace GridApi.Postgres.Replicas;

/// <summary>A primary and its standbys. It watches them, and chooses the host for each piece of work.</summary>
internal sealed class HostSet : IAsyncDisposable
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestCheck = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan IdleAfter = TimeSpan.FromSeconds(2);

    private readonly WalHistory history = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private readonly DatabaseHost[] hosts;
    private readonly Task watching;
    private uint turn;
    private long lastUse = Stopwatch.GetTimestamp();

    // No read of this instance may be behind this position, nor behind this moment, at which a position could not be learnt.
    private long lastWrite;
    private long unplacedWriteAt;

    private HostSet(string[] names, ConnectionSettings connection)
    {
        hosts = [.. names.Select(name => new DatabaseHost(name, connection, history))];
        watching = Task.WhenAll(hosts.Select(WatchAsync));
    }

    /// <summary>Whether the hosts are left alone while there is no work for them.</summary>
    public bool PausesWhenIdle { get; set; }

    private bool IsPaused => PausesWhenIdle && Stopwatch.GetElapsedTime(Volatile.Read(ref lastUse)) > IdleAfter;

    /// <summary>Null for a single host, which needs no watching.</summary>
    public static HostSet? For(ConnectionSettings settings) =>
        settings.Builder.Host?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } names
            ? new(names, settings)
            : null;

    public async Task<T> ReadAsync<T>(Func<DatabaseHost, Task<T>> read, CancellationToken ct)
    {
        await ResumeAsync(ct);
        if (ReadRoute.Current is not { HasLostStandby: false } route || await FindStandbyAsync(route, ct) is not { } standby)
        {
            return await read(await FindPrimaryAsync(ct));
        }

        try
        {
            return await read(standby);
        }
        catch (RequestException failure) when (IsFaultOf(standby, failure))
        {
            route.HasLostStandby = true;
            if (failure.InnerException is not PostgresException { InvariantSeverity: "ERROR" })
            {
                standby.NoteFailure(failure);
            }

            throw;
        }
    }

    public async Task<T> WriteAsync<T>(Func<DatabaseHost, Task<T>> write, CancellationToken ct)
    {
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
            ReadRoute.Current?.Written = position;
        }
    }

    /// <summary>Keeps this instance's reads from being behind any commit so far. Gives that position, if the primary tells it.</summary>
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

    /// <summary>After a change of the schema: ends prepared statements, and keeps reads from standbys that lack the change.</summary>
    public async Task ForgetSchemaAsync()
    {
        await MarkAsync();
        Array.ForEach(hosts, host => host.ForgetStatements());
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

    // An internal error is the query's doing. It would recur on the next host, and empty that pool too.
    private static bool IsFaultOf(DatabaseHost standby, RequestException failure) =>
        failure.InnerException is not PostgresException { SqlState: ['X', 'X', ..] or ['2', '2', ..] }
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
        var (needed, since) = (Math.Max(route.After, Volatile.Read(ref lastWrite)), Math.Max(history.Since, unplacedWriteAt));
        var fresh = Array.FindAll(hosts, host =>
            host.Status is { IsPrimary: false } && host.CaughtUpAt >= since && Stopwatch.GetElapsedTime(host.CaughtUpAt) < route.MostLag);
        if (fresh.Length == 0 || history.Primary is null)
        {
            return null;
        }

        var next = Interlocked.Increment(ref turn);
        if (Array.FindAll(fresh, host => host.Status?.Position >= needed) is { Length: > 0 } ready)
        {
            return ready[next % ready.Length];
        }

        // Under steady writes the last probe is always behind, although the standby itself seldom is.
        var standby = fresh[next % fresh.Length];
        await ((Task)standby.ProbeAsync()).WaitAsync(LongestCheck, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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

        return history.Primary is { Status.IsPrimary: true } found
            ? found
            : throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                "None of the database's hosts answers as the primary. Try again shortly.",
                hosts.FirstOrDefault(host => host.Status is null)?.Failure);
    }
}
