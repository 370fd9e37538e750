using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Events;

/// <summary>
/// The sources of changes for an instance's event streams: a poller for each tracked table that a stream reads, and one LISTEN connection
/// for all other tables. A stream uses only one source for a table, so a table with both a log and triggers reports each change once.
/// </summary>
internal sealed class ChangeSources(Database database, ApiSettings settings) : IAsyncDisposable
{
    // Replays are limited, so that the rest of the connection pool stays free for requests.
    private const int MaxConcurrentReplays = 2;

    private static readonly TimeSpan SchemaCheckInterval = TimeSpan.FromSeconds(10);

    private readonly NotificationListener listener = new(settings.Events, database.Connections, settings.Extensions.Hints);
    private readonly LogBatchReader reader = new(database, settings.Limits.Timeout());
    private readonly SemaphoreSlim replays = new(MaxConcurrentReplays);
    private readonly Lock gate = new();
    private readonly Dictionary<string, LogPoller> pollers = [];
    private readonly HashSet<Subscription> subscriptions = [];
    private long lastSchemaCheck;

    /// <summary>Subscribes to some tables. Every change committed after this returns is delivered, or is covered by a reset.</summary>
    public async Task<Subscription> SubscribeAsync(StreamTables tables, CancellationToken ct)
    {
        var subscription = Register(tables);
        try
        {
            if (tables.Untracked.Count > 0)
            {
                await listener.JoinAsync(subscription, ct);
            }

            foreach (var poller in subscription.Pollers)
            {
                subscription.Start.Add(await poller.JoinAsync(subscription, ct));
            }

            return subscription;
        }
        catch
        {
            await subscription.DisposeAsync();
            throw;
        }
    }

    /// <summary>The changes between an event's id and the subscription's start, or null where they are not all known.</summary>
    public async Task<List<LogBatch>?> ReplayAsync(Subscription subscription, StreamPosition since, CancellationToken ct)
    {
        await replays.WaitAsync(ct);
        try
        {
            var batches = new List<LogBatch>();
            foreach (var (table, start) in subscription.Tables.Tracked.Zip(subscription.Start))
            {
                if (start is null || since[table] is not { } from || !from.LeadsTo(start)
                    || await reader.ReadAsync(table, from, ct) is not { Entries: { } entries })
                {
                    return null;
                }

                // Entries after the subscription's start come from the poller instead.
                batches.Add(new(table, start, [.. entries.Where(entry => start.Position.HasSeen(entry.Transaction))]));
            }

            return batches;
        }
        catch (RequestException)
        {
            return null;
        }
        finally
        {
            replays.Release();
        }
    }

    /// <summary>Returns true to one caller in each interval, so that all streams together check the schema only that often.</summary>
    public bool TryClaimSchemaCheck()
    {
        lock (gate)
        {
            if (lastSchemaCheck != 0 && Stopwatch.GetElapsedTime(lastSchemaCheck) < SchemaCheckInterval)
            {
                return false;
            }

            lastSchemaCheck = Stopwatch.GetTimestamp();
            return true;
        }
    }

    public async ValueTask DisposeAsync()
    {
        List<Subscription> open;
        lock (gate)
        {
            open = [.. subscriptions];
        }

        foreach (var subscription in open)
        {
            await LeaveAsync(subscription);
        }

        await listener.DisposeAsync();
        replays.Dispose();
    }

    private Subscription Register(StreamTables tables)
    {
        if (!settings.Events.IsEnabled)
        {
            throw new RequestException(ErrorCode.NotFound, "Events are turned off on this server. Read the rows again to see changes.");
        }

        lock (gate)
        {
            if (subscriptions.Count >= settings.Events.Streams)
            {
                throw new RequestException(
                    ErrorCode.TooManyRequests,
                    $"This server has as many streams as {settings.Extensions.Hints.StreamLimit}, {settings.Events.Streams}. "
                    + "Try again later.");
            }

            var subscription = new Subscription(tables, [.. tables.Tracked.Select(PollerOf)], LeaveAsync);
            subscriptions.Add(subscription);
            return subscription;
        }
    }

    private LogPoller PollerOf(LoggedTable table) =>
        pollers.TryGetValue(table.Identity, out var poller) ? poller : pollers[table.Identity] = new(table, reader);

    private async ValueTask LeaveAsync(Subscription subscription)
    {
        List<LogPoller> unused;
        lock (gate)
        {
            if (!subscriptions.Remove(subscription))
            {
                return;
            }

            unused = [.. subscription.Pollers.Where(poller => !subscriptions.Any(other => other.Pollers.Contains(poller)))];
            unused.ForEach(poller => pollers.Remove(poller.Table.Identity));
        }

        listener.Leave(subscription);
        foreach (var poller in subscription.Pollers)
        {
            poller.Leave(subscription);
        }

        foreach (var poller in unused)
        {
            await poller.DisposeAsync();
        }
    }
}
