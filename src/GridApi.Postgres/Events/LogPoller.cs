using GridApi.Postgres.Execution;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Events;

/// <summary>
/// Polls one table's change log for all of an instance's streams, and passes each batch to their subscriptions. Each read starts where
/// the last one ended, so a lost connection only delays changes. A subscription joins between two reads, and so knows the state that it
/// starts from.
/// </summary>
internal sealed class LogPoller : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly LogBatchReader reader;
    private readonly CancellationTokenSource stop = new();
    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly Lock gate = new();
    private readonly HashSet<Subscription> subscriptions = [];
    private readonly Task loop;
    private LogState? state;
    private long readsStarted;
    private long lastReadDone;
    private volatile bool isBroken;

    public LogPoller(LoggedTable table, LogBatchReader reader)
    {
        Table = table;
        this.reader = reader;
        using (ExecutionContext.SuppressFlow())
        {
            // The loop outlives the request that started it, and must not keep that request's trace or transaction.
            loop = Task.Run(RunAsync, CancellationToken.None);
        }
    }

    public LoggedTable Table { get; }

    /// <summary>Whether the database answers, but the log cannot be read or may miss changes.</summary>
    public bool IsBroken => isBroken;

    /// <summary>Adds a subscription, which gets every change after the returned state. The state is null while the log is broken.</summary>
    public async Task<LogState?> JoinAsync(Subscription subscription, CancellationToken ct)
    {
        var startedBefore = Interlocked.Read(ref readsStarted);
        await oneAtATime.WaitAsync(ct);
        try
        {
            // Streams that open together share a read.
            if (lastReadDone <= startedBefore)
            {
                await PollAsync(ct);
            }

            lock (gate)
            {
                subscriptions.Add(subscription);
            }

            return state;
        }
        finally
        {
            oneAtATime.Release();
        }
    }

    public void Leave(Subscription subscription)
    {
        lock (gate)
        {
            subscriptions.Remove(subscription);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await loop;
        stop.Dispose();
        oneAtATime.Dispose();
    }

    private async Task RunAsync()
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(Interval, stop.Token);
                await oneAtATime.WaitAsync(stop.Token);
                try
                {
                    await PollAsync(stop.Token);
                }
                finally
                {
                    oneAtATime.Release();
                }
            }
            catch (Exception failure) when (stop.IsCancellationRequested || FailureClassifier.IsOutage(failure))
            {
                // The log keeps the changes until the database answers again.
            }
        }
    }

    private async Task PollAsync(CancellationToken ct)
    {
        var readNumber = Interlocked.Increment(ref readsStarted);
        var batch = await ReadAsync(ct);
        var hasNews = batch.State is null ? !isBroken : batch.Entries is not [];
        state = batch.State;
        isBroken = state is null;
        lastReadDone = readNumber;
        if (!hasNews)
        {
            return;
        }

        lock (gate)
        {
            foreach (var subscription in subscriptions)
            {
                subscription.Add(batch);
            }
        }
    }

    private async Task<LogBatch> ReadAsync(CancellationToken ct)
    {
        try
        {
            return await reader.ReadAsync(Table, state, ct);
        }
        catch (Exception failure) when (!ct.IsCancellationRequested && !FailureClassifier.IsOutage(failure))
        {
            // The log was removed, or the role has lost its right to it.
            return new(Table, null, null);
        }
    }
}
