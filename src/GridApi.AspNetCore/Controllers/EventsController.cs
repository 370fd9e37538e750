using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Replicas;
using GridApi.AspNetCore.Replies;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Monitoring;
using GridApi.Postgres.Replicas;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Stream)]
internal sealed class EventsController(
    RequestAccess access, NoticeListener listener, NoticeQueries queries, Database database, TimeProvider clock,
    IHostApplicationLifetime lifetime)
    : GridControllerBase(access.Grids)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    // A timer cannot wait much longer.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(49);

    [HttpGetOrHead("{grid}/events")]
    public async Task Events()
    {
        var grid = FindGrid();
        RefuseParameters("Remove it.");

        // Notices come from the primary, and a standby may not have their rows yet.
        (ReadRoute.Current, RequestTrace.Current) = (null, null);
        var changes = new GridChanges(grid, queries);
        using var subscription = await listener.SubscribeAsync(changes.Tables, HttpContext.RequestAborted);
        using var expiry = new CancellationTokenSource(TokenLife(), clock);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            HttpContext.RequestAborted, lifetime.ApplicationStopping, expiry.Token);
        try
        {
            await StreamAsync(new(Response, grid.Name), subscription, changes, end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // A stream has no other way to end.
        }
    }

    private async Task StreamAsync(EventStream stream, Subscription subscription, GridChanges changes, CancellationToken ct)
    {
        using var heartbeats = new PeriodicTimer(Heartbeat, clock);
        await stream.OpenAsync(await MarkAsync(), ct);
        if (HttpMethods.IsHead(Request.Method))
        {
            return;
        }

        var (beat, next) = (heartbeats.WaitForNextTickAsync(ct).AsTask(), subscription.Queue.ReadAsync(ct).AsTask());
        while (true)
        {
            await await Task.WhenAny(beat, next);
            if (access.IsOutdated)
            {
                access.Refresh();
                var grid = access.Grids.FirstOrDefault(each => each.Name == changes.Name);
                var renewed = grid is null ? null : new GridChanges(grid, queries);
                if (renewed is null || !renewed.Tables.SetEquals(changes.Tables))
                {
                    // It listens to the wrong tables now. Its client opens another.
                    await stream.SendAsync(null, await MarkAsync(), ct);
                    return;
                }

                changes = renewed;
            }

            if (beat.IsCompleted)
            {
                await stream.SendHeartbeatAsync(ct);
                beat = heartbeats.WaitForNextTickAsync(ct).AsTask();
            }
            else
            {
                var told = await next is { } delivery ? await changes.ReadAsync(delivery).WaitAsync(ct) : null;
                await stream.SendAsync(told, told is [] ? null : await MarkAsync(), ct);
                next = subscription.Queue.ReadAsync(ct).AsTask();
            }
        }
    }

    /// <summary>With standbys, the position that a read must reach to see what the stream has told so far.</summary>
    private async ValueTask<string?> MarkAsync() => database.Hosts is { } hosts ? PositionToken.Spell(await hosts.MarkAsync()) : null;

    private TimeSpan TokenLife() => access.ExpiresAt - clock.GetUtcNow() is { } left
        ? TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, LongestWait.Ticks))
        : Timeout.InfiniteTimeSpan;
}
