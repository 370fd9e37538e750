using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>GridApi's spans and metrics. Every tag comes from the code or the settings, and none from a client.</summary>
internal static class Telemetry
{
    public const string Name = "GridApi";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>(
        "gridapi.request.duration",
        "s",
        "The time taken to answer a request.",
        tags: null,
        new() { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30] });

    private static readonly Counter<long> Rows = Meter.CreateCounter<long>("gridapi.rows", "{row}", "The rows that were read for replies.");
    private static readonly Counter<long> Errors = Meter.CreateCounter<long>("gridapi.errors", "{request}", "The requests that failed.");

    public static Activity? Start(ITransport transport)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        var name = transport.Method is { } method ? $"{method} {transport.Route}" : transport.Route;

        // An application that traces its requests has begun the server's span already.
        if (Activity.Current is not null || transport is not HttpTransport { Http.Request: var request })
        {
            return Source.StartActivity(name);
        }

        return ActivityContext.TryParse(request.Headers.TraceParent, null, isRemote: true, out var parent)
            ? Source.StartActivity(name, ActivityKind.Server, parent)
            : Source.StartActivity(name, ActivityKind.Server);
    }

    public static void Record(RequestContext context, Activity? span, TimeSpan elapsed)
    {
        if (span is null && !Duration.Enabled && !Rows.Enabled && !Errors.Enabled)
        {
            return;
        }

        var trace = context.Trace;
        var tags = default(TagList);
        AddIfNotNull(ref tags, "http.request.method", context.Transport.Method);
        AddIfNotNull(ref tags, "http.route", context.Transport.Route);
        AddIfNotNull(ref tags, "gridapi.grid", context.Grid?.Name);
        AddIfNotNull(ref tags, "gridapi.strategy", trace.Strategy);
        AddIfNotNull(ref tags, "error.type", trace.Error);
        Duration.Record(elapsed.TotalSeconds, tags);
        if (trace.Error is null)
        {
            Rows.Add(trace.Rows, tags);
        }
        else
        {
            Errors.Add(1, tags);
        }

        if (span is null)
        {
            return;
        }

        foreach (var (key, value) in tags)
        {
            span.SetTag(key, value);
        }

        var status = (context.Transport as HttpTransport)?.Http.Response.StatusCode;
        span.SetTag("http.response.status_code", status)
            .SetTag("gridapi.rows", trace.Rows)
            .SetTag("gridapi.database.seconds", trace.DatabaseTime.TotalSeconds)
            .SetStatus(trace.Error is not null && status is not (>= 400 and < 500) ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
    }

    private static void AddIfNotNull(ref TagList tags, string key, string? value)
    {
        if (value is not null)
        {
            tags.Add(key, value);
        }
    }
}
