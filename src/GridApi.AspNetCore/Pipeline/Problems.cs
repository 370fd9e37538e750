using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>Turns a request's failure into problem details that are safe to show, logs it and sends it to the caller.</summary>
internal static class Problems
{
    public static Task ReportAsync(RequestContext context, Exception failure)
    {
        if (context.Transport.IsAbandoned(failure))
        {
            return Task.CompletedTask;
        }

        var problem = ProblemFor(failure, RequestLog.IdOf(context));
        context.Trace.Error = problem.Code.Name;
        RequestLog.Failure(context, problem, failure);
        return context.Transport.SendProblemAsync(problem);
    }

    private static RequestException ProblemFor(Exception failure, string requestId) => failure switch
    {
        RequestException problem => problem,
        SetupException => new(ErrorCode.DatabaseUnavailable, "The grids cannot be served as they are set up. The log says why.", failure),
        BadHttpRequestException => new(ErrorCode.InvalidRequest, "The body was malformed, cut short or too slow. Send it again."),
        _ => new(
            ErrorCode.InternalError, $"GridApi failed unexpectedly. The server's log has the cause, under request {requestId}.", failure),
    };
}
