using System.Diagnostics;
using GridApi.Postgres.Monitoring;
using Microsoft.AspNetCore.Mvc.Filters;

namespace GridApi.AspNetCore.Monitoring;

/// <summary>Traces a request, and reports on it once it has been answered.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class MonitoredAttribute : Attribute, IAsyncResourceFilter, IOrderedFilter
{
    /// <summary>Outermost, so that it sees what other filters refuse.</summary>
    public int Order => int.MinValue;

    public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        var (http, route, started) = (context.HttpContext, RequestLog.RouteOf(context), Stopwatch.GetTimestamp());
        var trace = RequestTrace.Current = new();
        using var span = Telemetry.Start(http.Request, route);
        await next();
        Telemetry.Record(http, route, trace, span, Stopwatch.GetElapsedTime(started));
        if (trace.DatabaseTime.TotalSeconds >= trace.Grid?.Limits.SlowQuerySeconds)
        {
            RequestLog.SlowQuery(context, trace);
        }
    }
}
