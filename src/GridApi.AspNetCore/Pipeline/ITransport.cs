using System.Net;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>How a request arrives and how its failure is reported: over HTTP, or as a call in the same process.</summary>
internal interface ITransport
{
    /// <summary>The HTTP exchange, or null for a call outside of any.</summary>
    HttpContext? Http { get; }

    /// <summary>The services of the request's scope, which an application's extensions get.</summary>
    IServiceProvider Services { get; }

    /// <summary>Cancelled when the caller leaves.</summary>
    CancellationToken Aborted { get; }

    /// <summary>The route's template or the operation's name, for logs and metrics. It holds nothing that the caller sent.</summary>
    string Route { get; }

    /// <summary>The HTTP method, or null for a call in the same process.</summary>
    string? Method { get; }

    /// <summary>The name of the requested grid, or null for a request about all of them.</summary>
    string? GridName { get; }

    Traffic Traffic { get; }

    IPAddress? ClientAddress { get; }

    /// <summary>Whether part of the reply has been sent, so that neither a second attempt nor a problem can replace it.</summary>
    bool HasStartedReply { get; }

    /// <summary>Waits for the request's body, and reserves memory for a large one.</summary>
    ValueTask ReceiveAsync(Limits limits, ConcurrencyLimits concurrency, AdmissionLease lease);

    /// <summary>
    /// The conditions under which the request may read from a standby. The WAL position of its own write is reported back through them.
    /// </summary>
    ReadRoute OpenReadRoute();

    /// <summary>Whether the failure only means that the caller has left, so that there is nobody to tell.</summary>
    bool IsAbandoned(Exception failure);

    /// <summary>Tells the caller why its request failed.</summary>
    Task SendProblemAsync(RequestException problem);
}
