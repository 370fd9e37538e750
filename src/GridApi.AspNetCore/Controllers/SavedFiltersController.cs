using System.Text.Json;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.AspNetCore.SavedFilters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Saved;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Write)]
internal sealed class SavedFiltersController(NameIndex<Grid> grids, FilterLibrary library) : GridControllerBase(grids)
{
    private const int MostListed = 1000;

    // A filter may be megabytes long.
    private const int HeldAtOnce = 16;

    private string Id => RequestUrl.Segment(HttpContext, "id");

    private CancellationToken Aborted => HttpContext.RequestAborted;

    [HttpGetOrHead("{grid}/filters")]
    public async Task List()
    {
        var grid = FindGridWithStore();
        var sent = UrlQueryReader.ToBody(RequestUrl.Parameters(Request), grid.Limits);
        sent.AllowOnly("start");
        var start = (sent["start"].OptionalInteger() ?? 0) is >= 0 and <= int.MaxValue and var first
            ? (int)first
            : throw sent["start"].Expected("a position from 0");
        var ids = await library.ListAsync(grid, start, MostListed + 1, Aborted);
        using var reply = new JsonReply(Response);
        reply.Json.WriteStartObject();
        reply.Json.WriteStartArray("filters");
        foreach (var some in ids.Take(MostListed).Chunk(HeldAtOnce))
        {
            foreach (var saved in await library.FindAsync(some, Aborted))
            {
                Write(reply.Json, saved, grid, await library.FindProblemAsync(saved, grid, Aborted));
                await reply.FlushIfFullAsync(Aborted);
            }
        }

        reply.Json.WriteEndArray();
        reply.Json.WriteBoolean("hasMore", ids.Count > MostListed);
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }

    [HttpPost("{grid}/filters")]
    public async Task Create()
    {
        var grid = FindGridWithStore();
        var isDryRun = WriteOptions.Read(Request).IsDryRun;
        var saved = await library.AddAsync(grid, await ReadBodyAsync(grid), isDryRun, Aborted);
        Response.StatusCode = StatusCodes.Status201Created;
        if (!isDryRun)
        {
            Response.Headers.Location = $"{(Request.PathBase + Request.Path).ToUriComponent().TrimEnd('/')}/{saved.Id}";
        }

        await JsonReply.SendAsync(Response, json => Write(json, saved, grid, problem: null));
    }

    [HttpGetOrHead("{grid}/filters/{id}")]
    public async Task Read()
    {
        var grid = FindGridWithStore();
        RefuseParameters("Remove it.");
        await SendAsync(await library.FindAsync(grid, Id, Aborted), grid);
    }

    [HttpPut("{grid}/filters/{id}")]
    public async Task Replace()
    {
        var grid = FindGridWithStore();
        var isDryRun = WriteOptions.Read(Request).IsDryRun;
        await SendAsync(await library.UpdateAsync(grid, Id, await ReadBodyAsync(grid), isDryRun, Aborted), grid);
    }

    [HttpDelete("{grid}/filters/{id}")]
    public async Task Delete()
    {
        var grid = FindGridWithStore();
        await library.DeleteAsync(grid, Id, WriteOptions.Read(Request).IsDryRun, Aborted);
        Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private Grid FindGridWithStore()
    {
        var grid = FindGrid();
        library.RequireStore();
        return grid;
    }

    private ValueTask<Sent> ReadBodyAsync(Grid grid)
    {
        WriteOptions.RequireJson(Request);
        return RequestBody.ReadAsync(Request, grid.Limits);
    }

    private async Task SendAsync(SavedFilter saved, Grid grid)
    {
        var problem = await library.FindProblemAsync(saved, grid, Aborted);
        await JsonReply.SendAsync(Response, json => Write(json, saved, grid, problem));
    }

    private void Write(Utf8JsonWriter json, SavedFilter saved, Grid grid, string? problem)
    {
        json.WriteStartObject();
        json.WriteString("id", saved.Id);
        json.WriteString("name", saved.Name);

        // A null in its place would pass for a filter that matches every row.
        if (problem is null || library.MayShow(saved, grid))
        {
            json.WritePropertyName("filter");
            json.WriteRawValue(saved.Filter, skipInputValidation: true);
        }

        json.WriteBoolean("shared", saved.IsShared);
        json.WriteBoolean("mine", library.Owns(saved));
        json.WriteString("createdAt", saved.CreatedAt.UtcDateTime);
        json.WriteString("updatedAt", saved.UpdatedAt.UtcDateTime);
        if (problem is not null)
        {
            json.WriteString("problem", problem);
        }

        json.WriteEndObject();
    }
}
