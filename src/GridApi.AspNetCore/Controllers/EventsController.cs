using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Replies;
using Microsoft.Extensions.Hosting;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Stream)]
internal sealed class EventsController(IHostApplicationLifetime lifetime) : GridControllerBase
{
    [HttpGetOrHead("{grid}/events")]
    public Task Events() => RunAsync(() =>
    {
        var grid = Context.FindGrid();
        RejectParameters("Remove it.");
        return new ChangeFeed(Context, grid).RunAsync(lifetime.ApplicationStopping);
    });
}
