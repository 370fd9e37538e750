using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Clients.TanStack;
using GridApi.Core.Queries;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers the state of TanStack Table with the two options that the table needs.</summary>
internal sealed class TanStackController : GridControllerBase
{
    [HttpPost("{grid}/tanstack")]
    public Task TanStack() => QueryAsync(FromBody(TanStackRequestReader.Read), SendPageAsync);

    private static Task SendPageAsync(RequestContext context, BoundQuery query) => WindowReply.SendAsync(
        context, query, "rows", (window, json) => json.WriteNumber("rowCount"u8, window.RowCount!.Value), RowShape.Nested(query));
}
