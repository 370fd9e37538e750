using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;

namespace GridApi.Server.Hosting;

/// <summary>Middleware for the errors that belong to the whole server rather than to a route.</summary>
internal static class RequestGuards
{
    /// <summary>
    /// Rejects a Host header that is not loopback. A web page can point its own name at 127.0.0.1 (DNS rebinding), but its requests
    /// still carry that name.
    /// </summary>
    public static Task RequireLoopbackHost(HttpContext http, RequestDelegate next) =>
        http.Request.Host is { HasValue: true, Host: var host } && !ListenAddress.IsLoopback(host)
            ? Problem.SendAsync(http.Response, new(
                ErrorCode.Forbidden,
                $"This server answers to localhost, not to {ErrorText.Quote(host)}. Start it with --allow-anonymous to serve other names."))
            : next(http);

    public static async Task ExplainUnknownRoutes(HttpContext http, RequestDelegate next)
    {
        await next(http);
        var request = http.Request;
        var response = http.Response;
        if (response.HasStarted || http.RequestAborted.IsCancellationRequested)
        {
            return;
        }

        if (response.StatusCode == StatusCodes.Status404NotFound)
        {
            var hint = $"Start from {request.PathBase}/api/v1/grids, or see {request.PathBase}/swagger.";
            var detail = $"There is no route {ErrorText.Quote(request.Path.Value ?? "")}. {hint}";
            await Problem.SendAsync(response, new(ErrorCode.NotFound, detail));
        }
        else if (response.StatusCode == StatusCodes.Status405MethodNotAllowed)
        {
            var detail = $"This route does not take {ErrorText.Shorten(request.Method)}. Use {response.Headers.Allow}.";
            await Problem.SendAsync(response, new(ErrorCode.MethodNotAllowed, detail));
        }
    }
}
