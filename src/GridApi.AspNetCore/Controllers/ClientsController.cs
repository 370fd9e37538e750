using System.Text.Json;
using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Clients;
using GridApi.Core.Clients.AgGrid;
using GridApi.Core.Clients.Mui;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Answers MUI's and AG Grid's own requests, each in the shape that it reads.</summary>
internal sealed class ClientsController(NameIndex<Grid> grids, WindowService windows) : GridControllerBase(grids)
{
    private const int UnknownCount = -1;

    [HttpPost("{grid}/mui")]
    public async Task Mui()
    {
        var grid = FindGrid();
        var request = MuiRequestReader.Read(await ReadBodyAsync(grid), grid);
        await SendAsync(grid, request, "rows", (window, json) =>
        {
            if (!request.OmitsCount)
            {
                WriteCount(window, window.RowCount, json);
            }

            SummaryReply.WriteForMui(json, window.Summary);
            json.WriteStartObject("pageInfo"u8);
            json.WriteBoolean("hasNextPage"u8, window.HasMore);
            json.WriteEndObject();
        });
    }

    [HttpPost("{grid}/ag-grid")]
    public async Task AgGrid()
    {
        var grid = FindGrid();
        var request = AgGridRequestReader.Read(await ReadBodyAsync(grid), grid);

        // The infinite row model scrolls on until it is given a count. An estimate is cheap, and turns exact at the last block.
        var wantsNoCount = request.Query.Count is CountMode.None;
        request = wantsNoCount ? request with { Query = request.Query with { Count = CountMode.Estimated } } : request;
        await SendAsync(grid, request, "rowData", (window, json) =>
        {
            WriteCount(window, wantsNoCount ? null : window.RowCount, json);
            SummaryReply.WriteForAgGrid(json, window.Summary);
        });
    }

    // Both grids take any rowCount for exact, and neither reads a null as absent.
    private static void WriteCount(WindowResult window, long? estimate, Utf8JsonWriter json)
    {
        json.WriteNumber("rowCount"u8, window is { RowCountIsExact: true, RowCount: { } count } ? count : UnknownCount);
        if (!window.RowCountIsExact && estimate is { } rows)
        {
            json.WriteNumber("estimatedRowCount"u8, rows);
        }
    }

    private ValueTask<Sent> ReadBodyAsync(Grid grid)
    {
        RefuseParameters("Put it in the JSON body.");
        return RequestBody.ReadAsync(Request, grid.Limits);
    }

    private async Task SendAsync(Grid grid, ClientRequest request, string rowsMember, Action<WindowResult, Utf8JsonWriter> writeRest)
    {
        var (query, ct) = (await PrepareAsync(request.Query, grid), HttpContext.RequestAborted);
        using var reply = new JsonReply(Response);
        if (request.WantsAllRows)
        {
            // A large reply is on its way before its last row is read, too late for a refusal. This empty window looks past it first.
            var beyond = query.Window with { Start = query.Window.Start + query.Window.Size, Size = 0 };
            var groups = query.Groups is null ? null : query.Groups with { WantsTotals = false };
            var probe = query with { Window = beyond, Count = CountMode.None, Groups = groups };
            RefuseMore(request, await windows.WriteRowsAsync(grid, probe, reply, ct));
        }

        reply.Json.WriteStartObject();
        reply.Json.WriteStartArray(rowsMember);
        var window = await windows.WriteRowsAsync(grid, query, reply, ct);
        RefuseMore(request, window);
        reply.Json.WriteEndArray();
        writeRest(window, reply.Json);
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }

    private static void RefuseMore(ClientRequest request, WindowResult result)
    {
        if (request.WantsAllRows && result.HasMore)
        {
            throw ClientRequest.TooManyRows(request.Query.Window);
        }
    }
}
