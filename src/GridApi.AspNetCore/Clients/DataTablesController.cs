using System.Globalization;
using System.Text.Json;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Binding;
using GridApi.Core.Clients.DataTables;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers the requests of DataTables' server-side processing, in the shape that it reads.</summary>
internal sealed class DataTablesController : GridControllerBase
{
    // DataTables adds this parameter to defeat caches.
    private const string CacheBuster = "_";

    // A body can be received only once, and a second attempt needs it again.
    private Task<InputValue>? formOrJson;
    private DataTablesRequest request = null!;

    [HttpGetOrHead("{grid}/datatables")]
    public Task Get() => QueryAsync(FromUrl((url, grid) => Read(BracketForm.Read(url, grid.Limits), grid)), SendPageAsync);

    [HttpPost("{grid}/datatables")]
    public Task Post() => QueryAsync(ReadBodyAsync, SendPageAsync);

    private async ValueTask<Query> ReadBodyAsync(Grid grid)
    {
        if (RequestUrl.Parameters(Request) is not [{ Key: CacheBuster }])
        {
            RejectParameters("Put it in the body, or use GET.");
        }

        formOrJson ??= FormBody.ReadAsync(Request, grid.Limits);
        return Read(await formOrJson, grid);
    }

    private Query Read(InputValue body, Grid grid)
    {
        request = DataTablesRequest.Read(body, grid);
        return request.Query;
    }

    private async Task SendPageAsync(RequestContext context, BoundQuery query)
    {
        var total = request.Total is { } unfiltered ? await CountAsync(context, unfiltered) : 0;
        await WindowReply.SendAsync(context, query, "data", WriteCounts, ShapeOf(request));

        void WriteCounts(WindowResult window, Utf8JsonWriter json)
        {
            var filtered = window.RowCount!.Value;
            json.WriteNumber("draw"u8, request.Draw);

            // The total was counted a moment earlier, and may be an estimate.
            json.WriteNumber("recordsTotal"u8, Math.Max(total, filtered));
            json.WriteNumber("recordsFiltered"u8, filtered);
        }
    }

    // The count runs through the whole pipeline, so policies and the application's query steps apply to it too.
    private static async Task<long> CountAsync(RequestContext context, Query query)
    {
        long count = 0;
        await RequestRunner.QueryAsync(context, _ => new(query), QueryBinder.Bind, async (_, bound) =>
        {
            using var unsent = context.StartJson();
            count = (await context.Runtime.Windows.WriteRowsAsync(bound, unsent, context)).RowCount!.Value;
        });
        return count;
    }

    private static RowShape? ShapeOf(DataTablesRequest request)
    {
        var shown = request.Columns.Where(column => column.Field is not null).ToList();
        if (request.NeedsArrays)
        {
            var length = request.Columns.Max(column => column.Index)!.Value + 1;
            var names = Enumerable.Range(0, length).Select(index => shown.Find(column => column.Index == index)?.Field!.Name);
            return RowShape.Array([.. names]);
        }

        // Where other columns read members by name, a column with an index reads the member that has that number as its name.
        return RowShape.Nested(shown
            .Where(column => column.Index is not null || column.Steps.Count > 0)
            .Select(column => new CellPath(
                column.Field!.Name, column.Index is { } index ? [index.ToString(CultureInfo.InvariantCulture)] : column.Steps)));
    }
}
