using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Replies;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Binding;
using GridApi.Core.Clients.Mui;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Inserts, changes and deletes rows. No reply starts before its transaction has ended.</summary>
[Traffic(Traffic.Write)]
internal sealed class EditsController(NameIndex<Grid> grids, EditService edits, WindowService windows) : GridControllerBase(grids)
{
    private Sent Key => Sent.Of(RequestUrl.Segment(HttpContext, "key"), Place.Root["key"]);

    [HttpPost("{grid}/rows")]
    public async Task Insert()
    {
        var (grid, options) = Begin();
        var row = (await ApplyAsync(grid, options.For(ChangeReader.Insert(await ReadBodyAsync(grid), grid))))[0].After!;
        Response.StatusCode = StatusCodes.Status201Created;

        // A row without a version has no address: a dry run made it up, or the database stored it outside the grid.
        if (!options.IsDryRun && row.Version is not null)
        {
            Response.Headers.Location = $"{(Request.PathBase + Request.Path).ToUriComponent().TrimEnd('/')}/{Uri.EscapeDataString(row.Id)}";
        }

        await SendAsync(row, withId: false);
    }

    [HttpPatch("{grid}/rows/{key}")]
    public async Task Update()
    {
        var (grid, options) = Begin();
        var change = ChangeReader.Update(Key, await ReadBodyAsync(grid), options.Versions, grid);
        await CheckIfNoneMatchAsync(grid);
        await SendAsync((await ApplyAsync(grid, options.For(change)))[0].After!, withId: false);
    }

    [HttpDelete("{grid}/rows/{key}")]
    public async Task Delete()
    {
        var (grid, options) = Begin();
        if (Request.ContentLength > 0 || Request.Headers.TransferEncoding.Count > 0)
        {
            var body = await ReadBodyAsync(grid);
            body.AllowOnly(RowMembers.Version);
            options = options with { Versions = ChangeReader.ReadVersion(body[RowMembers.Version]) ?? options.Versions };
        }

        await CheckIfNoneMatchAsync(grid);
        await ApplyAsync(grid, options.For(ChangeReader.Delete(Key, options.Versions, grid)));
        Response.StatusCode = StatusCodes.Status204NoContent;
    }

    [HttpPost("{grid}/changes")]
    public async Task Changes()
    {
        var (grid, options) = Begin();
        var body = await ReadBodyAsync(grid, Census.OfBatch(grid.Limits));
        body.AllowOnly("changes", "timeZone", "dryRun");
        if (options.Versions is { } versions)
        {
            throw RequestException.Invalid(versions.Place, "A batch has no version of its own. Give each change its 'version'.");
        }

        var saved = await ApplyAsync(grid, options.With(body).For(ChangeReader.List(body["changes"], grid)));
        await JsonReply.SendAsync(Response, json =>
        {
            json.WriteStartObject();
            json.WriteStartArray("rows"u8);
            foreach (var (_, _, row) in saved)
            {
                if (row is null)
                {
                    json.WriteNullValue();
                    continue;
                }

                row.Write(json, withId: false);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        });
    }

    [HttpPost("{grid}/mui/update")]
    public async Task MuiUpdate()
    {
        var (grid, options) = Begin();
        var body = await ReadBodyAsync(grid);
        options = options.With(body);
        var request = options.For(MuiUpdateReader.Read(body, grid, options.Zone, options.Versions)) with { HasRowIds = true };
        var (_, before, after) = (await ApplyAsync(grid, request))[0];

        // MUI merges the answer into its rows, and takes out one that is marked.
        await SendAsync(after ?? before!, withId: true, isDeleted: after is null);
    }

    private (Grid, WriteOptions) Begin()
    {
        var grid = FindGrid();
        EditRefusals.RequireEditable(grid);
        return (grid, WriteOptions.Read(Request));
    }

    private async Task CheckIfNoneMatchAsync(Grid grid)
    {
        if (Request.Headers.IfNoneMatch.Count == 0)
        {
            return;
        }

        // A standby may hold an older row. The caller of an async method keeps its own route.
        ReadRoute.Current = null;
        var query = await PrepareAsync(KeyBinder.OneRow, grid);
        using var row = new JsonReply(Response) { IsSentWhole = true };
        await windows.WriteRowAsync(grid, RequestUrl.Segment(HttpContext, "key"), query, row, HttpContext.RequestAborted);
        if (Preconditions.IsInIfNoneMatch(Request, RowTag.Of(row.GetUnsentBytes())))
        {
            throw new RequestException(
                ErrorCode.PreconditionFailed, "The row matches If-None-Match, so it was not written. Remove that header to write it.");
        }
    }

    private ValueTask<Sent> ReadBodyAsync(Grid grid, Census? census = null)
    {
        WriteOptions.RequireJson(Request);
        return RequestBody.ReadAsync(Request, grid.Limits, census ?? Census.OfRow(grid.Limits));
    }

    private Task<List<SavedChange>> ApplyAsync(Grid grid, EditRequest request) =>
        edits.ApplyAsync(grid, request with { Services = HttpContext.RequestServices }, HttpContext.RequestAborted);

    private Task SendAsync(StoredRow row, bool withId, bool isDeleted = false) =>
        JsonReply.SendAsync(Response, json => row.Write(json, withId, isDeleted));
}
