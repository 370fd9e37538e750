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
        await context.Runtime.Labels.WriteFacetsAsync(
            facets, output => context.Runtime.Facets.WriteAsync(facets, output, context), reply, context);
        reply.Json.WriteEndObject();
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
