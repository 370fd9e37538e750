using GridApi.AspNetCore.Monitoring;
using GridApi.Core.Errors;
using GridApi.Postgres.Monitoring;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Filters;

namespace GridApi.AspNetCore.Problems;

/// <summary>Turns a controller's failure into problem details. As a filter it leaves a host application's own errors alone.</summary>
internal sealed class ProblemFilterAttribute : ExceptionFilterAttribute
{
    public override async Task OnExceptionAsync(ExceptionContext context)
    {
        var (http, failure) = (context.HttpContext, context.Exception);
        context.ExceptionHandled = true;
        if (failure is BadHttpRequestException)
        {
            // Kestrel would look for a next request in what is left of the body, and log its failure.
            http.Features.Get<IConnectionLifetimeNotificationFeature>()?.RequestClose();
        }

        if (http.RequestAborted.IsCancellationRequested || failure is ConnectionResetException or ConnectionAbortedException)
        {
            http.Abort();
            return;
        }

        var refusal = RefusalFor(failure, http.TraceIdentifier);
        RequestLog.Failure(context, refusal, failure);
        if (http.Response.HasStarted)
        {
            RequestTrace.Current?.Error = refusal.Code.Name;

            // Part of a window is already out. Breaking the connection keeps it from passing for the whole.
            http.Abort();
            return;
        }

        await Problem.SendAsync(http.Response, refusal);
    }

    private static RequestException RefusalFor(Exception failure, string request) => failure switch
    {
        RequestException refusal => refusal,
        SetupException => new(ErrorCode.DatabaseUnavailable, "The grids cannot be served as they are set up. The log says why.", failure),
        BadHttpRequestException => new(ErrorCode.InvalidRequest, "The body was malformed, cut short or too slow. Send it again."),
        _ => new(ErrorCode.InternalError, $"GridApi failed unexpectedly. The server's log has the cause, under request {request}."),
    };
}
