using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Events;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Replies;

/// <summary>
/// Streams one grid's changes to one caller, until the caller disconnects, its token expires or the server stops. A table may gain or
/// lose its change log at any time, and other instances then stop or start sending NOTIFY for it. So a stream has the schema checked
/// whenever that may have happened. If the sources of its changes differ then, it subscribes again and sends a reset.
/// </summary>
internal sealed class ChangeFeed
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    // A timer cannot wait much longer.
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(49);

    private readonly RequestContext context;
    private readonly EventStream stream;
    private GridChanges changes;
    private StreamTables tables;
    private bool isGridGone;

    public ChangeFeed(RequestContext context, Grid grid)
    {
        this.context = context;
        stream = new(context.Response(), grid.Name);
        changes = ChangesOf(grid);
        tables = StreamTables.Of(changes, context.Runtime.Grids.Current);
    }

    private TimeProvider Clock => context.Runtime.Clock;

    private ChangeSources Sources => context.Runtime.ChangeSources;

    public async Task RunAsync(CancellationToken stopping)
    {
        var subscription = await SubscribeAsync(context.Cancellation);
        using var expiry = new CancellationTokenSource(TimeUntilExpiry(), Clock);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation, stopping, expiry.Token);
        try
        {
            await stream.OpenAsync(await WalPositionAsync(), end.Token);
            if (context.Transport.Method == HttpMethods.Head)
            {
                return;
            }

            var position = await ResumeAsync(subscription, end.Token);
            while (true)
            {
                var listenedTo = changes.Tables;
                await StreamAsync(subscription, position, end.Token);
                await subscription.DisposeAsync();
                if (isGridGone || !listenedTo.SetEquals(changes.Tables) || await TrySubscribeAsync(end.Token) is not { } renewed)
                {
                    // After this reset the client opens another stream, or learns why it cannot.
                    await stream.SendResetAsync(null, await WalPositionAsync(), end.Token);
                    return;
                }

                subscription = renewed;
                position = new(changes.Name, subscription);
                await SendAsync(null, position, end.Token);
            }
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // Cancellation is the normal end of a stream.
        }
        finally
        {
            await subscription.DisposeAsync();
        }
    }

    /// <summary>Subscribes to the grid's tables as the database has them now, which this instance may not have noticed yet.</summary>
    private async Task<Subscription> SubscribeAsync(CancellationToken ct)
    {
        while (true)
        {
            var triedTables = tables;
            Subscription? subscription = null;
            try
            {
                subscription = await Sources.SubscribeAsync(triedTables, ct);
                if (IsCurrent(triedTables) && (!NeedsSchemaChecks(subscription) || await CheckSchemaAsync(triedTables)))
                {
                    return subscription;
                }
            }
            catch (RequestException error) when (error.Code == ErrorCode.DatabaseUnavailable && triedTables.Untracked.Count > 0)
            {
                // Tables that have become tracked need no LISTEN.
                if (await CheckSchemaAsync(triedTables))
                {
                    throw;
                }
            }
            catch when (subscription is not null)
            {
                await subscription.DisposeAsync();
                throw;
            }

            await (subscription?.DisposeAsync() ?? default);
            if (isGridGone)
            {
                throw new RequestException(ErrorCode.DatabaseUnavailable, "The grid's table has just changed. Try again shortly.");
            }
        }
    }

    private async Task<Subscription?> TrySubscribeAsync(CancellationToken ct)
    {
        try
        {
            return await SubscribeAsync(ct);
        }
        catch (RequestException)
        {
            return null;
        }
    }

    /// <summary>Sends what a client with a <c>Last-Event-ID</c> has missed, and then the id of the subscription's start.</summary>
    private async Task<StreamPosition> ResumeAsync(Subscription subscription, CancellationToken ct)
    {
        var start = new StreamPosition(changes.Name, subscription);
        if (stream.LastEventId is { } id && !await ReplayAsync(id, subscription, ct))
        {
            await SendAsync(null, start, ct);
        }
        else
        {
            await stream.SendIdAsync(start.ToId(), ct);
        }

        return start;
    }

    private async Task<bool> ReplayAsync(string id, Subscription subscription, CancellationToken ct)
    {
        if (StreamPosition.Read(id, changes.Name, subscription) is not { } position
            || await Sources.ReplayAsync(subscription, position, ct) is not { } missed)
        {
            return false;
        }

        foreach (var batch in missed)
        {
            if (await LogEvents.ReadAsync(batch, changes, position).WaitAsync(ct) is not { } events)
            {
                return false;
            }

            await SendAsync(events, position, ct);
        }

        return true;
    }

    /// <summary>Sends changes and heartbeats, and returns when the subscription no longer fits the schema.</summary>
    private async Task StreamAsync(Subscription subscription, StreamPosition position, CancellationToken ct)
    {
        using var heartbeats = new PeriodicTimer(Heartbeat, Clock);
        var heartbeat = heartbeats.WaitForNextTickAsync(ct).AsTask();
        var nextMessage = subscription.Queue.ReadAsync(ct).AsTask();
        while (true)
        {
            await await Task.WhenAny(heartbeat, nextMessage);
            var isHeartbeat = heartbeat.IsCompleted;
            var message = isHeartbeat ? null : await nextMessage;
            var needsCheck = isHeartbeat
                ? NeedsSchemaChecks(subscription) && Sources.TryClaimSchemaCheck()
                : message is LogBatch { State: null } or Delivery { Notification.IsSchemaChange: true };
            if (!(needsCheck ? await CheckSchemaAsync(subscription.Tables) : IsCurrent(subscription.Tables)))
            {
                return;
            }

            if (isHeartbeat)
            {
                await SendHeartbeatAsync(subscription, position, ct);
                heartbeat = heartbeats.WaitForNextTickAsync(ct).AsTask();
            }
            else
            {
                await SendAsync(await EventsOfAsync(message, position).WaitAsync(ct), position, ct);
                nextMessage = subscription.Queue.ReadAsync(ct).AsTask();
            }
        }
    }

    private async Task<List<GridChange>?> EventsOfAsync(ChangeMessage? message, StreamPosition position) => message switch
    {
        LogBatch batch => await LogEvents.ReadAsync(batch, changes, position),
        Delivery delivery => (await changes.ReadAsync(delivery))?.ConvertAll(change => change with { Id = position.ToId() }),
        _ => null,
    };

    /// <summary>Sends the events, or a reset if they are null.</summary>
    private async Task SendAsync(List<GridChange>? events, StreamPosition position, CancellationToken ct)
    {
        if (events is null)
        {
            await stream.SendResetAsync(position.ToId(), await WalPositionAsync(), ct);
        }
        else if (events.Count > 0)
        {
            await stream.SendChangesAsync(events, await WalPositionAsync(), ct);
        }
    }

    // The new id keeps a caller who sees none of the table's writes from falling behind the log.
    private async Task SendHeartbeatAsync(Subscription subscription, StreamPosition position, CancellationToken ct)
    {
        await stream.SendHeartbeatAsync(ct);
        await (subscription.HasBrokenLog ? SendAsync(null, position, ct) : stream.SendIdAsync(position.ToId(), ct));
    }

    // A working change log needs no schema checks, since its poller notices by itself when it breaks.
    private static bool NeedsSchemaChecks(Subscription subscription) =>
        subscription.Tables.Untracked.Count > 0 || subscription.HasBrokenLog;

    /// <summary>Like <see cref="IsCurrent"/>, but it first has the database's schema checked.</summary>
    private async Task<bool> CheckSchemaAsync(StreamTables subscribed)
    {
        if (!IsCurrent(subscribed))
        {
            return false;
        }

        await context.Runtime.Watcher.CheckAsync(context);
        return IsCurrent(subscribed);
    }

    /// <summary>Picks up reloaded grids. Returns false if the grid is gone, or its changes now come from other sources.</summary>
    private bool IsCurrent(StreamTables subscribed)
    {
        if (context.HasOutdatedGrids)
        {
            context.RefreshGrids();
            var reloaded = context.Grids.FirstOrDefault(grid => grid.Name == changes.Name);
            isGridGone = reloaded is null;
            changes = reloaded is null ? changes : ChangesOf(reloaded);
            tables = StreamTables.Of(changes, context.Runtime.Grids.Current);
        }

        return !isGridGone && (ReferenceEquals(tables, subscribed) || tables.IsSameAs(subscribed));
    }

    private GridChanges ChangesOf(Grid grid) =>
        new(grid, new(context.Runtime.EventQueries, context.Runtime.Database.EnvironmentFor(context), context));

    /// <summary>With standbys, the log position that a read must reach to see every change that the stream has sent.</summary>
    private async ValueTask<string?> WalPositionAsync() =>
        context.Runtime.Replicas is { } replicas ? PositionToken.Format(await replicas.MarkAsync()) : null;

    private TimeSpan TimeUntilExpiry() => context.ExpiresAt - Clock.GetUtcNow() is { } remaining
        ? TimeSpan.FromTicks(Math.Clamp(remaining.Ticks, 0, MaxWait.Ticks))
        : Timeout.InfiniteTimeSpan;
}
