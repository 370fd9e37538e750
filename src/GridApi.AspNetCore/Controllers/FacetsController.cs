using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Facets;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class FacetsController : GridControllerBase
{
    [HttpPost("{grid}/facets")]
    public Task Facets() => QueryAsync(FromBody(FacetReader.Read), FacetBinder.Bind, SendAsync);

    internal static async Task SendAsync(RequestContext context, BoundFacets facets)
    {
        using var reply = context.StartJson();
        reply.Json.WriteStartObject();
        reply.Json.WriteStartObject("facets"u8);
        await context.Runtime.Facets.WriteAsync(facets, reply, context);
        reply.Json.WriteEndObject();
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
