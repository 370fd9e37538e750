using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>
/// The log messages about requests. A URL's path may hold a key and an exception's message may hold a value, so neither is logged.
/// </summary>
internal static partial class RequestLog
{
    private const int MaxSqlLength = 4000;

    /// <summary>The id under which the log has the request's failure.</summary>
    public static string IdOf(RequestContext context) => context.Transport.Http?.TraceIdentifier ?? Activity.Current?.Id ?? "unnamed";

    public static void Failure(RequestContext context, RequestException problem, Exception failure)
    {
        var route = context.Transport.Route;
        var grid = context.Grid?.Name;
        if (problem.Code == ErrorCode.InternalError)
        {
            var log = LogOf(context, "GridApi");
            var id = IdOf(context);
            LogFailure(log, id, route, grid, RedactedError.Of(failure), RedactedError.StackOf(failure));
            LogUnredacted(log, failure, id);
        }
        else if (IsWorthLogging(context, problem))
        {
            LogRefusal(LogOf(context, "GridApi"), route, grid, problem.Code.Name, RedactedError.Of(problem.InnerException ?? problem));
        }
    }

    public static void LostStandby(RequestContext context, Exception failure) =>
        LogLostStandby(LogOf(context, "GridApi"), context.Transport.Route, RedactedError.Of(failure.InnerException ?? failure));

    /// <summary>Logs the request's slowest statement, if its time in the database reached <c>slowQuerySeconds</c>.</summary>
    public static void IfSlow(RequestContext context)
    {
        var trace = context.Trace;
        if (trace.DatabaseTime.TotalSeconds >= context.Grid?.Limits.SlowQuerySeconds)
        {
            var log = LogOf(context, "GridApi.SlowQuery");
            var milliseconds = (long)trace.DatabaseTime.TotalMilliseconds;
            var sql = trace.SlowestSql is { Length: > MaxSqlLength } whole ? whole[..MaxSqlLength] + "…" : trace.SlowestSql;
            LogSlowQuery(log, context.Transport.Route, context.Grid.Name, trace.Strategy ?? "none", milliseconds, sql);
        }
    }

    // A server that is stopping or waiting for its database has logged that once, and need not for every request that it rejects.
    private static bool IsWorthLogging(RequestContext context, RequestException problem) =>
        !context.IsRejectedAsNotReady && (problem.Code.Status >= 500 || context.Transport.HasStartedReply);

    private static ILogger LogOf(RequestContext context, string category) =>
        context.Transport.Services.GetRequiredService<ILoggerFactory>().CreateLogger(category);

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
