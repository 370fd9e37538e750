using GridApi.Core.Errors;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Problems;

/// <summary>Turns a controller's failure into problem details. As a filter it leaves a host application's own errors alone.</summary>
internal sealed partial class ProblemFilterAttribute : ExceptionFilterAttribute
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
        Log(http, refusal, failure);
        if (http.Response.HasStarted)
        {
            // Part of a window is already out. Breaking the connection keeps it from passing for the whole.
            http.Abort();
            return;
        }

        await Problem.SendAsync(http.Response, refusal);
    }

    private static RequestException RefusalFor(Exception failure, string request) => failure switch
    {
        RequestException refusal => refusal,
        BadHttpRequestException => new(ErrorCode.InvalidRequest, "The body was malformed, cut short or too slow. Send it again."),
        _ => new(ErrorCode.InternalError, $"GridApi failed unexpectedly. The server's log has the cause, under request {request}."),
    };

    private static void Log(HttpContext http, RequestException refusal, Exception failure)
    {
        var log = http.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger("GridApi");
        if (refusal.Code == ErrorCode.InternalError)
        {
            LogFailure(log, failure, http.TraceIdentifier, http.Request.Path);
        }
        else if (refusal.Code.Status >= StatusCodes.Status500InternalServerError || http.Response.HasStarted)
        {
            LogRefusal(log, http.Request.Path, refusal.Code.Name, (refusal.InnerException ?? refusal).Message);
        }
    }

    [LoggerMessage(LogLevel.Error, "Request {Request} to {Path} failed")]
    private static partial void LogFailure(ILogger log, Exception failure, string request, PathString path);

    [LoggerMessage(LogLevel.Warning, "A request to {Path} ended in {Code}: {Cause}")]
    private static partial void LogRefusal(ILogger log, PathString path, string code, string cause);
}
