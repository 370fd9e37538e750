using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Binding;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Inserts, changes and deletes rows. No reply starts before its transaction has ended.</summary>
[Traffic(Traffic.Write)]
internal sealed class EditsController : GridControllerBase
{
    private InputValue Key => InputValue.Of(RequestUrl.Segment(HttpContext, "key"), InputPath.Root["key"]);

    [HttpPost("{grid}/rows")]
    public Task Insert() => EditAsync(ReadInsertAsync, SendCreatedAsync);

    [HttpPatch("{grid}/rows/{key}")]
    public Task Update() => EditAsync(ReadUpdateAsync, SendRowAsync);

    [HttpDelete("{grid}/rows/{key}")]
    public Task Delete() => EditAsync(ReadDeleteAsync, SendNoContentAsync);

    [HttpPost("{grid}/changes")]
    public Task Changes() => EditAsync(ReadBatchAsync, (_, saved) => SendRowsAsync(Context, saved));

    private async ValueTask<EditRequest> ReadInsertAsync(Grid grid, WriteOptions options) =>
        options.For(ChangeReader.Insert(await ReadWriteBodyAsync(grid), grid));

    private async ValueTask<EditRequest> ReadUpdateAsync(Grid grid, WriteOptions options)
    {
        var change = ChangeReader.Update(Key, await ReadWriteBodyAsync(grid), options.Versions, grid);
        await CheckIfNoneMatchAsync();
        return options.For(change);
    }

    private async ValueTask<EditRequest> ReadDeleteAsync(Grid grid, WriteOptions options)
    {
        var versions = options.Versions;
        if (Request.ContentLength > 0 || Request.Headers.TransferEncoding.Count > 0)
        {
            var body = await ReadWriteBodyAsync(grid);
            body.AllowOnly(RowMembers.Version);
            versions = ChangeReader.ReadVersion(body[RowMembers.Version]) ?? versions;
        }

        await CheckIfNoneMatchAsync();
        return options.For(ChangeReader.Delete(Key, versions, grid));
    }

    private async ValueTask<EditRequest> ReadBatchAsync(Grid grid, WriteOptions options)
    {
        var body = await ReadWriteBodyAsync(grid, JsonSizeGuard.OfBatch(grid.Limits));
        body.AllowOnly("changes", "timeZone", "dryRun");
        if (options.Versions is { } versions)
        {
            throw RequestException.Invalid(versions.Path, "A batch has no version of its own. Give each change its 'version'.");
        }

        return options.With(body).For(ChangeReader.List(body["changes"], grid));
    }

    private async Task CheckIfNoneMatchAsync()
    {
        if (Request.Headers.IfNoneMatch.Count > 0)
        {
            var row = new RowReply(Request);
            await RequestRunner.QueryAsync(Context, _ => new(KeyBinder.OneRow), row.Bind, row.CheckIfNoneMatchAsync);
        }
    }

    private Task SendCreatedAsync(EditRequest request, List<SavedChange> saved)
    {
        var row = saved[0].After!;
        Response.StatusCode = StatusCodes.Status201Created;

        // A row without a version has no URL: a dry run made it up, or the database stored it outside the grid.
        if (!request.IsDryRun && row.Version is not null)
        {
            Response.Headers.Location = RequestUrl.ChildPath(Request, row.Id);
        }

        return SendRowAsync(request, saved);
    }

    private Task SendRowAsync(EditRequest request, List<SavedChange> saved) =>
        Context.SendJsonAsync(json => saved[0].After!.Write(json, withId: false));

    private Task SendNoContentAsync(EditRequest request, List<SavedChange> saved)
    {
        Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    }

    internal static Task SendRowsAsync(RequestContext context, List<SavedChange> saved) => context.SendJsonAsync(json =>
    {
        json.WriteStartObject();
        json.WriteStartArray("rows"u8);
        foreach (var change in saved)
        {
            if (change.After is { } row)
            {
                row.Write(json, withId: false);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    });
}
