using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Binding;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class RowsController(NameIndex<Grid> grids, WindowService windows) : GridControllerBase(grids)
{
    [HttpPost("{grid}/query")]
    public async Task Query()
    {
        var grid = FindGrid();
        RefuseParameters("Put it in the JSON body, or use GET rows.");
        await SendWindowAsync(grid, QueryReader.Read(await RequestBody.ReadAsync(Request, grid.Limits), grid));
    }

    [HttpGetOrHead("{grid}/rows")]
    public Task Rows()
    {
        var grid = FindGrid();
        return SendWindowAsync(grid, UrlQueryReader.Read(RequestUrl.Parameters(Request), grid));
    }

    [HttpGetOrHead("{grid}/rows/{key}")]
    public async Task Row()
    {
        var grid = FindGrid();
        RefuseParameters("Remove it, or use GET rows with a filter on the key.");
        var query = await PrepareAsync(KeyBinder.OneRow, grid);
        using var reply = new JsonReply(Response) { IsSentWhole = true };
        await windows.WriteRowAsync(grid, RequestUrl.Segment(HttpContext, "key"), query, reply, HttpContext.RequestAborted);
        var tag = RowTag.Of(reply.GetUnsentBytes());
        Preconditions.RequireMatch(Request, tag);
        Response.Headers.ETag = tag.ToString();

        // A row depends on its caller, and may change at any time.
        Response.Headers.CacheControl = "private, no-cache";
        if (Preconditions.IsInIfNoneMatch(Request, tag))
        {
            Response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        await reply.CompleteAsync();
    }

    private async Task SendWindowAsync(Grid grid, Query query)
    {
        query = await PrepareAsync(query, grid);
        using var reply = new JsonReply(Response);
        var json = reply.Json;
        json.WriteStartObject();
        json.WriteStartArray("rows"u8);
        var window = await windows.WriteRowsAsync(grid, query, reply, HttpContext.RequestAborted);
        json.WriteEndArray();
        json.WriteNumber("start"u8, window.Start);
        if (window.RowCount is { } count)
        {
            json.WriteNumber("rowCount"u8, count);
        }
        else
        {
            json.WriteNull("rowCount"u8);
        }

        json.WriteBoolean("rowCountIsExact"u8, window.RowCountIsExact);
        json.WriteBoolean("hasMore"u8, window.HasMore);
        json.WriteString("next"u8, window.Next);
        json.WriteString("previous"u8, window.Previous);
        SummaryReply.Write(json, window.Summary);
        json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
