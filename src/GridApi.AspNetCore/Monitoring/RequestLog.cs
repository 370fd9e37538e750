using GridApi.Core.Errors;
using GridApi.Postgres.Monitoring;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Monitoring;

/// <summary>What is logged about requests. A path may hold a key and a message may hold a value, so neither is.</summary>
internal static partial class RequestLog
{
    private const int LongestSql = 4000;

    public static string RouteOf(ActionContext context) => context.ActionDescriptor.AttributeRouteInfo?.Template ?? "";

    public static void Failure(ActionContext context, RequestException refusal, Exception failure)
    {
        var (http, grid) = (context.HttpContext, RequestTrace.Current?.Grid?.Name);
        if (refusal.Code == ErrorCode.InternalError)
        {
            var log = LogOf(context, "GridApi");
            LogFailure(log, http.TraceIdentifier, RouteOf(context), grid, SafeCause.Of(failure), SafeCause.StackOf(failure));
            LogUnredacted(log, failure, http.TraceIdentifier);
        }
        else if (refusal.Code.Status >= 500 || http.Response.HasStarted)
        {
            var cause = SafeCause.Of(refusal.InnerException ?? refusal);
            LogRefusal(LogOf(context, "GridApi"), RouteOf(context), grid, refusal.Code.Name, cause);
        }
    }

    public static void LostStandby(ActionContext context, Exception failure) =>
        LogLostStandby(LogOf(context, "GridApi"), RouteOf(context), SafeCause.Of(failure.InnerException ?? failure));

    public static void SlowQuery(ActionContext context, RequestTrace trace) => LogSlowQuery(
        LogOf(context, "GridApi.SlowQuery"),
        RouteOf(context),
        trace.Grid?.Name,
        trace.Strategy ?? "none",
        (long)trace.DatabaseTime.TotalMilliseconds,
        trace.SlowestSql is { Length: > LongestSql } sql ? sql[..LongestSql] + "…" : trace.SlowestSql);

    private static ILogger LogOf(ActionContext context, string category) =>
        context.HttpContext.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(category);

    [LoggerMessage(1, LogLevel.Error, "Request {Request} to {Route} on {Grid} failed: {Cause}\n{Stack}")]
    private static partial void LogFailure(ILogger log, string request, string route, string? grid, string cause, string stack);

    // Trace is the level that .NET sets aside for sensitive data. The gridapi command never turns it on.
    [LoggerMessage(2, LogLevel.Trace, "The failure of request {Request}, with its messages")]
    private static partial void LogUnredacted(ILogger log, Exception failure, string request);

    [LoggerMessage(3, LogLevel.Warning, "A request to {Route} on {Grid} ended in {Code}: {Cause}")]
    private static partial void LogRefusal(ILogger log, string route, string? grid, string code, string cause);

    [LoggerMessage(4, LogLevel.Warning, "A standby failed a request to {Route}, which goes to the primary: {Cause}")]
    private static partial void LogLostStandby(ILogger log, string route, string cause);

    [LoggerMessage(5, LogLevel.Warning, "A request to {Route} on {Grid} (strategy {Strategy}) spent {Milliseconds} ms in SQL: {Sql}")]
    private static partial void LogSlowQuery(ILogger log, string route, string? grid, string strategy, long milliseconds, string? sql);
}
