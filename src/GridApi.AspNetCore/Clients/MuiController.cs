using System.Text.Json;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Clients.Mui;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers the requests of MUI X Data Grid's data source, in the shape that it reads.</summary>
internal sealed class MuiController : GridControllerBase
{
    [HttpPost("{grid}/mui")]
    public Task Mui() => QueryAsync(FromBody((body, grid) => MuiRequestReader.Read(body, grid).ToQuery()), SendWindowAsync);

    [HttpPost("{grid}/mui/update")]
    [Traffic(Traffic.Write)]
    public Task MuiUpdate() => EditAsync(ReadUpdateAsync, SendRowAsync);

    private static Task SendWindowAsync(RequestContext context, BoundQuery query) =>
        WindowReply.SendAsync(context, query, "rows", (window, json) =>
        {
            if (!query.Query.OmitsCount)
            {
                WindowReply.WriteExactCount(json, window, withEstimate: true);
            }

            SummaryReply.WriteTotals(json, "aggregateRow", window.Summary);
            if (window.Summary?.Pivot is { } pivot)
            {
                WritePivotTree(json, "pivotColumns", pivot.Select(column => column.Key!), depth: 0);
            }

            json.WriteStartObject("pageInfo"u8);
            json.WriteBoolean("hasNextPage"u8, window.HasMore);
            json.WriteEndObject();
        });

    // "(No value)" is the header that MUI itself gives a missing value.
    private static string HeaderOf(PivotPart part) => part.OptionLabel ?? (part.Literal is null or "" ? "(No value)" : part.Text);

    private static void WritePivotTree(Utf8JsonWriter json, string name, IEnumerable<PivotKey> keys, int depth)
    {
        json.WriteStartArray(name);
        foreach (var branch in keys.GroupBy(key => key.Parts[depth].Label))
        {
            var parts = branch.First().Parts;
            json.WriteStartObject();
            json.WriteString("key", branch.Key);
            json.WriteString("group", HeaderOf(parts[depth]));
            if (depth + 1 < parts.Count)
            {
                WritePivotTree(json, "children", branch, depth + 1);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private async ValueTask<EditRequest> ReadUpdateAsync(Grid grid, WriteOptions urlOptions)
    {
        var body = await ReadWriteBodyAsync(grid);
        var options = urlOptions.With(body);
        return options.For(MuiUpdateReader.Read(body, grid, options.Zone, options.Versions)) with { HasRowIds = true };
    }

    // MUI merges the answer into its rows, and takes out a row that is marked as deleted.
    private Task SendRowAsync(EditRequest request, List<SavedChange> saved)
    {
        var (_, before, after) = saved[0];
        return Context.SendJsonAsync(json => (after ?? before!).Write(json, withId: true, isDeleted: after is null));
    }
}
