using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class ExplainController : GridControllerBase
{
    [HttpPost("{grid}/explain")]
    public Task Explain() => QueryAsync(FromBody(QueryReader.Read), SendAsync);

    private async Task SendAsync(RequestContext context, BoundQuery query)
    {
        var body = await ReadQueryBodyAsync(query.Grid);
        var explanation = await context.Runtime.Explainer.ExplainAsync(query, context);
        await context.SendJsonAsync(json => ExplainReply.Write(json, body["filter"], query.Query, explanation));
    }
}
