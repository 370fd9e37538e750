using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class SavedFiltersController : GridControllerBase
{
    private FilterLibrary Library => field ??= new(Context);

    private string Id => RequestUrl.Segment(HttpContext, "id");

    private bool IsDryRun => WriteOptions.Read(Request).IsDryRun;

    [HttpGetOrHead("{grid}/filters")]
    public Task List() => WithStoreAsync((grid, reply) => reply.SendListAsync(ReadStart(grid)));

    [HttpPost("{grid}/filters")]
    [Traffic(Traffic.Write)]
    public Task Create() => WithStoreAsync(async (grid, reply) =>
    {
        var isDryRun = IsDryRun;
        var saved = await Library.AddAsync(grid, await ReadBodyAsync(grid), isDryRun);
        Response.StatusCode = StatusCodes.Status201Created;
        if (!isDryRun)
        {
            Response.Headers.Location = RequestUrl.ChildPath(Request, saved.Id.ToString());
        }

        await reply.SendAsync(saved, problem: null);
    });

    [HttpGetOrHead("{grid}/filters/{id}")]
    public Task Read() => WithStoreAsync(async (grid, reply) =>
    {
        RejectParameters("Remove it.");
        await reply.CheckAndSendAsync(await Library.FindAsync(grid, Id));
    });

    [HttpPut("{grid}/filters/{id}")]
    [Traffic(Traffic.Write)]
    public Task Replace() => WithStoreAsync(async (grid, reply) =>
    {
        var isDryRun = IsDryRun;
        await reply.CheckAndSendAsync(await Library.UpdateAsync(grid, Id, await ReadBodyAsync(grid), isDryRun));
    });

    [HttpDelete("{grid}/filters/{id}")]
    [Traffic(Traffic.Write)]
    public Task Delete() => WithStoreAsync(async (grid, _) =>
    {
        await Library.DeleteAsync(grid, Id, IsDryRun);
        Response.StatusCode = StatusCodes.Status204NoContent;
    });

    private Task WithStoreAsync(Func<Grid, SavedFilterReply, Task> action) => RunAsync(() =>
    {
        var grid = Context.FindGrid();
        Library.RequireStore();
        return action(grid, new(Context, Library, grid));
    });

    private Task<InputValue> ReadBodyAsync(Grid grid) => ReadWriteBodyAsync(grid, JsonSizeGuard.OfQuery(grid.Limits));

    private int ReadStart(Grid grid)
    {
        var url = UrlQueryReader.ToBody(RequestUrl.Parameters(Request), grid.Limits);
        url.AllowOnly("start");
        var start = url["start"].OptionalInteger() ?? 0;
        if (start is < 0 or > int.MaxValue)
        {
            throw url["start"].Expected("a position from 0");
        }

        return (int)start;
    }
}
