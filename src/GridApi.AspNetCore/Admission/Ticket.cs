using System.Diagnostics;
using System.Threading.RateLimiting;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Admission;

/// <summary>One request's turn, and what a second attempt at it needs.</summary>
internal sealed class Ticket(Traffic traffic, TimeSpan timeout) : IDisposable
{
    private readonly List<RateLimitLease> leases = [];
    private long? waitingSince;

    public Traffic Traffic => traffic;

    public TimeSpan Timeout => timeout;

    public TimeSpan Waited => waitingSince is { } since ? Stopwatch.GetElapsedTime(since) : default;

    /// <summary>The parsed body or its fault, since it can be received only once.</summary>
    public Task<Sent>? Body { get; set; }

    public static Ticket? Of(HttpContext http) => http.Features.Get<Ticket>();

    public void Hold(RateLimitLease lease) => leases.Add(lease);

    /// <summary>Gives what ends the wait: the time limit, or a client that leaves.</summary>
    public CancellationTokenSource BeginWait(CancellationToken aborted)
    {
        waitingSince ??= Stopwatch.GetTimestamp();
        var end = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        end.CancelAfter(TimeSpan.FromTicks(Math.Max((timeout - Waited).Ticks, 0)));
        return end;
    }

    public void Dispose() => leases.ForEach(lease => lease.Dispose());
}
