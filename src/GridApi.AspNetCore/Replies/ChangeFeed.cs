using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Grids;
using GridApi.Postgres.Events;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Replies;

/// <summary>Streams one grid's changes to one caller, until the caller leaves, its token expires or the server stops.</summary>
internal sealed class ChangeFeed(RequestContext context)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    // A timer cannot wait much longer.
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(49);

    private TimeProvider Clock => context.Runtime.Clock;

    public async Task RunAsync(Grid grid, CancellationToken stopping)
    {
        var changes = ChangesOf(grid);
        using var subscription = await context.Runtime.Listener.SubscribeAsync(changes.Tables, context.Cancellation);
        using var expiry = new CancellationTokenSource(TimeUntilExpiry(), Clock);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation, stopping, expiry.Token);
        var stream = new EventStream(context.Response(), grid.Name);
        try
        {
            await stream.OpenAsync(await PositionAsync(), end.Token);
            if (context.Transport.Method != HttpMethods.Head)
            {
                await StreamAsync(stream, subscription, changes, end.Token);
            }
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // A stream has no other way to end.
        }
    }

    private async Task StreamAsync(EventStream stream, Subscription subscription, GridChanges changes, CancellationToken ct)
    {
        using var heartbeats = new PeriodicTimer(Heartbeat, Clock);
        var beat = heartbeats.WaitForNextTickAsync(ct).AsTask();
        var next = subscription.Queue.ReadAsync(ct).AsTask();
        while (true)
        {
            await await Task.WhenAny(beat, next);
            if (Renew(changes) is not { } renewed)
            {
                // The stream listens to the wrong tables now. After this reset its client opens another.
                await stream.SendAsync(null, await PositionAsync(), ct);
                return;
            }

            changes = renewed;
            if (beat.IsCompleted)
            {
                await stream.SendHeartbeatAsync(ct);
                beat = heartbeats.WaitForNextTickAsync(ct).AsTask();
            }
            else
            {
                var events = await next is { } delivery ? await changes.ReadAsync(delivery).WaitAsync(ct) : null;
                await stream.SendAsync(events, events is [] ? null : await PositionAsync(), ct);
                next = subscription.Queue.ReadAsync(ct).AsTask();
            }
        }
    }

    /// <summary>Follows a change of the schema. Gives null if the grid is gone, or now reads other tables.</summary>
    private GridChanges? Renew(GridChanges changes)
    {
        if (!context.HasOutdatedGrids)
        {
            return changes;
        }

        context.RefreshGrids();
        var renewed = context.Grids.FirstOrDefault(grid => grid.Name == changes.Name) is { } same ? ChangesOf(same) : null;
        return renewed is not null && renewed.Tables.SetEquals(changes.Tables) ? renewed : null;
    }

    private GridChanges ChangesOf(Grid grid) =>
        new(grid, new(context.Runtime.EventQueries, context.Runtime.Database.EnvironmentFor(context), context));

    /// <summary>With standbys, the log position that a read must reach to see every change that the stream has sent.</summary>
    private async ValueTask<string?> PositionAsync() =>
        context.Runtime.Replicas is { } replicas ? PositionToken.Format(await replicas.MarkAsync()) : null;

    private TimeSpan TimeUntilExpiry() => context.ExpiresAt - Clock.GetUtcNow() is { } left
        ? TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, MaxWait.Ticks))
        : Timeout.InfiniteTimeSpan;
}
