using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Clients.AgGrid;
using GridApi.Core.Queries;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers the requests of AG Grid's infinite and server-side row models, in the shape that they read.</summary>
internal sealed class AgGridController : GridControllerBase
{
    [HttpPost("{grid}/ag-grid")]
    public Task AgGrid() => QueryAsync(FromBody((body, grid) => AgGridRequestReader.Read(body, grid).ToQuery()), SendWindowAsync);

    private static Task SendWindowAsync(RequestContext context, BoundQuery query)
    {
        // The infinite row model scrolls on until it is given a count. An estimate is cheap, and turns exact at the last block.
        var wantsCount = query.Query.Count is not CountMode.None;
        var counted = wantsCount ? query : query with { Query = query.Query with { Count = CountMode.Estimated } };
        return WindowReply.SendAsync(context, counted, "rowData", (window, json) =>
        {
            WindowReply.WriteExactCount(json, window, withEstimate: wantsCount);
            SummaryReply.WriteTotals(json, "grandTotalData", window.Summary);
            if (window.Summary?.Pivot is { } pivot)
            {
                SummaryReply.WriteNames(json, "pivotResultFields", pivot);
            }
        });
    }
}
