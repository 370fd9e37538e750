using GridApi.Core.Errors;
using GridApi.Postgres.Tracking;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>
/// Turns a batch of log entries into one stream's events. The entries whose cells show that the caller cannot see them are dropped
/// first, so that others' writes cost one query for the batch and count toward no limit. The rest are split into runs of one
/// transaction and one action, and each run is then treated as a notification.
/// </summary>
internal static class LogEvents
{
    /// <summary>Past this many runs, adjacent ones with the same action are merged, so that a stream keeps up with a busy table.</summary>
    private const int MaxSeparateRuns = 50;

    private const int MaxRuns = 1000;

    // An event's id lists the batch's transactions that are still to be sent. With more than this, the id stays at the batch's start.
    private const int MaxUnsentInId = 100;

    /// <summary>Moves the position past the batch, and gives its events, or null if the client must read everything again.</summary>
    public static async Task<List<GridChange>?> ReadAsync(LogBatch batch, GridChanges changes, StreamPosition position)
    {
        var events = await FindRunsAsync(batch, changes) is { } runs ? await ReadRunsAsync(batch, runs, changes, position) : null;
        position[batch.Table] = batch.State;
        return events;
    }

    private static async Task<List<List<LogEntry>>?> FindRunsAsync(LogBatch batch, GridChanges changes)
    {
        if (batch.Entries is null)
        {
            return null;
        }

        try
        {
            var visible = await changes.FindVisibleAsync(batch);
            var runs = Split(visible ?? batch.Entries, entry => (entry.Transaction, entry.Action));

            // Where the cells cannot tell who sees a row, joined runs could hide a row that left the caller's view and came back.
            runs = runs.Count > MaxSeparateRuns && visible is not null ? Split(visible, entry => entry.Action) : runs;
            return runs.Count <= MaxRuns ? runs : null;
        }
        catch (Exception failure) when (failure is RequestException or NpgsqlException)
        {
            return null;
        }
    }

    private static async Task<List<GridChange>?> ReadRunsAsync(
        LogBatch batch, List<List<LogEntry>> runs, GridChanges changes, StreamPosition position)
    {
        var events = new List<GridChange>();
        var unsent = runs.SelectMany(run => run).CountBy(entry => entry.Transaction).ToDictionary();
        foreach (var run in runs)
        {
            if (await changes.ReadAsync(batch.ToDelivery(run)) is not { } found)
            {
                return null;
            }

            // A client that got only some of a run's events must get the run again.
            events.AddRange(found.SkipLast(1).Select(change => change with { Id = position.ToId() }));
            foreach (var entry in run)
            {
                if (--unsent[entry.Transaction] == 0)
                {
                    unsent.Remove(entry.Transaction);
                }
            }

            if (unsent.Count <= MaxUnsentInId)
            {
                position[batch.Table] = Without(batch.State!, unsent.Keys);
            }

            events.AddRange(found.TakeLast(1).Select(change => change with { Id = position.ToId() }));
        }

        return events;
    }

    /// <summary>The state as it would be if those transactions had not committed yet.</summary>
    private static LogState Without(LogState state, IReadOnlyCollection<ulong> transactions)
    {
        var (from, seen, pending) = state.Position;
        var stillPending = pending.Union(transactions.Where(id => id < from)).ToHashSet();
        return state with { Position = new(from, seen.Except(transactions).ToHashSet(), stillPending) };
    }

    private static List<List<LogEntry>> Split<TKey>(IEnumerable<LogEntry> entries, Func<LogEntry, TKey> keyOf)
        where TKey : IEquatable<TKey>
    {
        var runs = new List<List<LogEntry>>();
        foreach (var entry in entries)
        {
            if (runs.Count == 0 || !keyOf(runs[^1][0]).Equals(keyOf(entry)))
            {
                runs.Add([]);
            }

            runs[^1].Add(entry);
        }

        return runs;
    }
}
