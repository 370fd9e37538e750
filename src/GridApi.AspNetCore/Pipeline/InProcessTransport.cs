using System.Net;
using System.Runtime.ExceptionServices;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>A call from the same process. A failure is thrown to the caller.</summary>
internal sealed class InProcessTransport(IServiceProvider services, CancellationToken aborted) : ITransport
{
    /// <summary>The HTTP request during which the call is made, if any. It tells who the caller is, and gets no reply.</summary>
    public HttpContext? Http { get; init; }

    /// <summary>Receives that HTTP request's body, where the call is going to read it.</summary>
    public HttpTransport? Receiver { get; init; }

    /// <summary>Where a reply in JSON is written, if the call has one.</summary>
    public HttpResponse? Response { get; set; }

    public IServiceProvider Services => services;

    public CancellationToken Aborted => aborted;

    public required string Route { get; init; }

    public string? Method => null;

    public string? GridName { get; init; }

    public Traffic Traffic { get; init; }

    public IPAddress? ClientAddress => Http?.Connection.RemoteIpAddress;

    public bool HasStartedReply => false;

    public ValueTask ReceiveAsync(Limits limits, ConcurrencyLimits concurrency, AdmissionLease lease) =>
        Receiver?.ReceiveAsync(limits, concurrency, lease) ?? default;

    public ReadRoute OpenReadRoute() => new();

    public bool IsAbandoned(Exception failure)
    {
        aborted.ThrowIfCancellationRequested();
        return false;
    }

    public Task SendProblemAsync(RequestException problem)
    {
        ExceptionDispatchInfo.Throw(problem);
        return Task.CompletedTask;
    }
}
