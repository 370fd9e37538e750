using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Clients.FlutterArtist;
using GridApi.Core.Grids;
using GridApi.Postgres.Windows;

namespace GridApi.AspNetCore.Controllers;

internal sealed class FlutterArtistController(NameIndex<Grid> grids, WindowService windows) : GridControllerBase(grids)
{
    [HttpGetOrHead("{grid}/flutter-artist")]
    public async Task Page()
    {
        var grid = FindGrid();
        var query = await PrepareAsync(FlutterArtistQueryReader.Read(RequestUrl.Parameters(Request), grid), grid);
        using var reply = new JsonReply(Response);
        var json = reply.Json;
        json.WriteStartObject();
        json.WriteStartArray("items"u8);
        var total = (await windows.WriteRowsAsync(grid, query, reply, HttpContext.RequestAborted)).RowCount!.Value;
        json.WriteEndArray();

        var size = query.Window.Size;
        json.WriteStartObject("pagination"u8);
        json.WriteNumber("currentPage"u8, (query.Window.Start / size) + 1);
        json.WriteNumber("pageSize"u8, size);
        json.WriteNumber("totalItems"u8, total);
        json.WriteNumber("totalPages"u8, (total + size - 1) / size);
        json.WriteEndObject();
        json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
