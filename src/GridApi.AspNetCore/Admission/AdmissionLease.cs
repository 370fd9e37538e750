using System.Diagnostics;
using System.Threading.RateLimiting;

namespace GridApi.AspNetCore.Admission;

/// <summary>The permits that one request holds until it ends, and the time that it has waited for them.</summary>
internal sealed class AdmissionLease(TimeSpan timeout) : IDisposable
{
    private readonly List<RateLimitLease> permits = [];
    private long? waitingSince;

    /// <summary>The request's time limit.</summary>
    public TimeSpan Timeout => timeout;

    public TimeSpan Waited => waitingSince is { } since ? Stopwatch.GetElapsedTime(since) : default;

    public void Hold(RateLimitLease permit) => permits.Add(permit);

    /// <summary>Starts timing a wait. The returned source is cancelled at the time limit, or when the client disconnects.</summary>
    public CancellationTokenSource BeginWait(CancellationToken aborted)
    {
        waitingSince ??= Stopwatch.GetTimestamp();
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        deadline.CancelAfter(TimeSpan.FromTicks(Math.Max((timeout - Waited).Ticks, 0)));
        return deadline;
    }

    public void Dispose() => permits.ForEach(permit => permit.Dispose());
}
