using GridApi.AspNetCore.Replies;
using GridApi.Core.Grids;

namespace GridApi.AspNetCore.Controllers;

internal sealed class GridsController(NameIndex<Grid> grids) : GridControllerBase(grids)
{
    [HttpGetOrHead]
    public Task List() => JsonReply.SendAsync(Response, json => GridDescription.WriteList(json, Grids));

    [HttpGetOrHead("{grid}")]
    public Task Describe() => JsonReply.SendAsync(Response, json => GridDescription.Write(json, FindGrid()));
}
