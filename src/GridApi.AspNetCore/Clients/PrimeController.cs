using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Clients.Prime;
using GridApi.Core.Queries;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers the lazy-load event of a PrimeNG, PrimeReact or PrimeVue table with the two props that the table needs.</summary>
internal sealed class PrimeController : GridControllerBase
{
    [HttpPost("{grid}/prime")]
    public Task Prime() => QueryAsync(FromBody(PrimeRequestReader.Read), SendPageAsync);

    private static Task SendPageAsync(RequestContext context, BoundQuery query) => WindowReply.SendAsync(
        context, query, "value", (window, json) => json.WriteNumber("totalRecords"u8, window.RowCount!.Value), RowShape.Nested(query));
}
