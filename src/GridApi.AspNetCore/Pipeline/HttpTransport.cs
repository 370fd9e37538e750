using System.Net;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>A request over HTTP, whose failure is sent as problem details.</summary>
internal sealed class HttpTransport(HttpContext http, string route, Traffic traffic) : ITransport
{
    private const int SmallBodyBytes = 64 * 1024;
    private const int ShortUrlLength = 8 * 1024;

    public HttpContext Http => http;

    public IServiceProvider Services => http.RequestServices;

    public CancellationToken Aborted => http.RequestAborted;

    public string Route => route;

    // Routing takes a method in any letter case.
    public string Method => HttpMethods.GetCanonicalizedValue(http.Request.Method);

    public string? GridName => field ??= http.Request.RouteValues.ContainsKey("grid") ? RequestUrl.Segment(http, "grid") : null;

    public Traffic Traffic => traffic;

    public IPAddress? ClientAddress => http.Connection.RemoteIpAddress;

    public bool HasStartedReply => http.Response.HasStarted;

    public async ValueTask ReceiveAsync(Limits limits, ConcurrencyLimits concurrency, AdmissionLease lease)
    {
        var request = http.Request;
        RequestBody.RejectUnreadable(request, limits);
        var isLarge = request.ContentLength > SmallBodyBytes
            || !await RequestBody.ReceiveAsync(request, Math.Min(SmallBodyBytes, limits.BodyBytes), Aborted);
        if (isLarge && limits.BodyBytes <= SmallBodyBytes)
        {
            throw RequestBody.TooLarge(limits);
        }

        if (isLarge || request.QueryString.Value?.Length > ShortUrlLength)
        {
            await concurrency.ReserveMemoryAsync(lease, isLarge ? request.ContentLength ?? limits.BodyBytes : 0, Aborted);
            await ReceiveLargeBodyAsync(limits, lease);
        }
    }

    public ReadRoute OpenReadRoute()
    {
        var readRoute = new ReadRoute { After = PositionToken.Read(http.Request) };
        http.Response.OnStarting(() =>
        {
            if (PositionToken.Format(readRoute.Written) is { } token)
            {
                http.Response.Headers[PositionToken.Header] = token;
            }

            return Task.CompletedTask;
        });
        return readRoute;
    }

    public bool IsAbandoned(Exception failure)
    {
        if (failure is BadHttpRequestException)
        {
            // Kestrel would look for a next request in what is left of the body, and log its failure.
            http.Features.Get<IConnectionLifetimeNotificationFeature>()?.RequestClose();
        }

        var hasDisconnected = Aborted.IsCancellationRequested || failure is ConnectionResetException or ConnectionAbortedException;
        if (hasDisconnected)
        {
            http.Abort();
        }

        return hasDisconnected;
    }

    public Task SendProblemAsync(RequestException problem)
    {
        if (!HasStartedReply)
        {
            return Problem.SendAsync(http.Response, problem);
        }

        // Part of the reply has been sent. Aborting the connection keeps the client from taking that part for the whole.
        http.Abort();
        return Task.CompletedTask;
    }

    private async Task ReceiveLargeBodyAsync(Limits limits, AdmissionLease lease)
    {
        using var deadline = lease.BeginWait(Aborted);
        try
        {
            if (!await RequestBody.ReceiveAsync(http.Request, limits.BodyBytes, deadline.Token))
            {
                throw RequestBody.TooLarge(limits);
            }
        }
        catch (OperationCanceledException cause)
        {
            throw new BadHttpRequestException("The body did not arrive within the time limit.", cause);
        }
    }
}
