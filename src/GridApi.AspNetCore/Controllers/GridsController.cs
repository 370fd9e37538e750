using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Replies;

namespace GridApi.AspNetCore.Controllers;

internal sealed class GridsController : GridControllerBase
{
    [HttpGetOrHead]
    public Task List() => RunAsync(() => Context.SendJsonAsync(json => GridDescription.WriteList(json, Context.Grids)));

    [HttpGetOrHead("{grid}")]
    public Task Describe() => RunAsync(() => Context.SendJsonAsync(json => GridDescription.Write(json, Context.FindGrid())));
}
