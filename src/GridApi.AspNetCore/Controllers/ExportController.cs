using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Postgres.Exporting;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Export)]
internal sealed class ExportController(NameIndex<Grid> grids, ExportService exports) : GridControllerBase(grids)
{
    [HttpPost("{grid}/export")]
    public async Task Export()
    {
        var grid = FindGrid();
        RefuseParameters("Put it in the JSON body, or use GET.");
        await SendFileAsync(grid, await RequestBody.ReadAsync(Request, grid.Limits));
    }

    [HttpGetOrHead("{grid}/export")]
    public Task Download()
    {
        var grid = FindGrid();
        return SendFileAsync(grid, ExportReader.ToBody(RequestUrl.Parameters(Request), grid.Limits));
    }

    private async Task SendFileAsync(Grid grid, Sent body)
    {
        var query = await PrepareAsync(ExportReader.Read(body, grid), grid);
        var format = exports.ReadFormat(body["format"]);
        var reply = new FileReply(Response, grid.Name, format);
        try
        {
            await exports.ExportAsync(grid, query, format, reply.SendAsync, HttpContext.RequestAborted);
        }
        catch (FileReply.BodyNotWantedException)
        {
            // The headers are set, and they are all that HEAD asks for.
        }
    }
}
