using System.Text.Json;

namespace GridApi.Client;

/// <summary>The routes of one grid that a typed source calls.</summary>
internal enum GridRoute { Description, Query, Facets, Changes }

/// <summary>Carries a typed source's JSON to its grid: over HTTP, or within the process.</summary>
internal interface IGridChannel
{
    /// <summary>Gives the route's reply, or throws a <see cref="GridRequestException"/>.</summary>
    Task<JsonElement> SendAsync(GridRoute route, JsonElement body, CancellationToken ct);
}
