using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Postgres.Facets;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class FacetsController(NameIndex<Grid> grids, FacetService facets) : GridControllerBase(grids)
{
    [HttpPost("{grid}/facets")]
    public async Task Facets()
    {
        var grid = FindGrid();
        RefuseParameters("Put it in the JSON body.");
        var query = await PrepareAsync(FacetReader.Read(await RequestBody.ReadAsync(Request, grid.Limits), grid), grid);
        using var reply = new JsonReply(Response);
        reply.Json.WriteStartObject();
        reply.Json.WriteStartObject("facets"u8);
        await facets.WriteAsync(grid, query, reply, HttpContext.RequestAborted);
        reply.Json.WriteEndObject();
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
