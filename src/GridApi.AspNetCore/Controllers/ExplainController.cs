using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Grids;
using GridApi.Core.Requests;
using GridApi.Postgres.Explaining;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class ExplainController(NameIndex<Grid> grids, Explainer explainer) : GridControllerBase(grids)
{
    [HttpPost("{grid}/explain")]
    public async Task Explain()
    {
        var grid = FindGrid();
        RefuseParameters("Put it in the JSON body.");
        var body = await RequestBody.ReadAsync(Request, grid.Limits);
        var query = await PrepareAsync(QueryReader.Read(body, grid), grid);
        var explanation = await explainer.ExplainAsync(grid, query, HttpContext.RequestAborted);
        await JsonReply.SendAsync(Response, json => ExplainReply.Write(json, body["filter"], query, explanation));
    }
}
