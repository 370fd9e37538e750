using GridApi.AspNetCore.Replies;
using GridApi.Core.Grids;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class GridsController(NameIndex<Grid> grids) : GridControllerBase(grids)
{
    [HttpGet]
    public Task List() => JsonReply.SendAsync(Response, json => GridDescription.WriteList(json, Grids));

    [HttpGet("{grid}")]
    public Task Describe() => JsonReply.SendAsync(Response, json => GridDescription.Write(json, FindGrid()));
}
