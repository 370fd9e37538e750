using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Postgres.Bulk;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Updates or deletes all rows that match a filter.</summary>
[Traffic(Traffic.Write)]
internal sealed class BulkController : GridControllerBase
{
    private BulkRequest request = null!;

    [HttpPost("{grid}/bulk")]
    public Task Bulk() => QueryAsync(
        ReadAsync, (rows, grid, now) => (grid, rows.TimeZone, BulkReader.Bind(request, rows, grid, now)), ApplyAsync);

    private async ValueTask<Query> ReadAsync(Grid grid)
    {
        EditErrors.RequireEditable(grid);
        var options = WriteOptions.Read(Request);
        if (options.Versions is { } versions)
        {
            throw RequestException.Invalid(versions.Path, "A bulk edit has no version. Remove it, and send 'expect'.");
        }

        var body = await ReadWriteBodyAsync(grid, JsonSizeGuard.OfQuery(grid.Limits));
        options = options.With(body);
        (request, var rows) = BulkReader.Read(body, grid, options.Zone, options.IsDryRun);
        EditService.RequireAllowed(grid, request.Change.Action);
        return rows;
    }

    private async Task ApplyAsync(RequestContext context, (Grid Grid, NodaTime.DateTimeZone Zone, Condition Filter) rows)
    {
        var count = await RequestRunner.EditManyAsync(
            context, rows.Grid, rows.Zone, edit => new BulkExecutor(rows.Grid, request, rows.Filter, edit).RunAsync());
        context.Trace.Rows = count;
        await context.SendJsonAsync(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("count"u8, count);
            json.WriteEndObject();
        });
    }
}
