using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Binding;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class RowsController : GridControllerBase
{
    [HttpPost("{grid}/query")]
    public Task Query() => QueryAsync(FromBody(QueryReader.Read, "Put it in the JSON body, or use GET rows."), WindowReply.SendAsync);

    [HttpGetOrHead("{grid}/rows")]
    public Task Rows() => QueryAsync(FromUrl(UrlQueryReader.Read), WindowReply.SendAsync);

    [HttpGetOrHead("{grid}/rows/{key}")]
    public Task Row()
    {
        var row = new RowReply(Request);
        return QueryAsync(ReadOneRow, row.Bind, row.SendAsync);
    }

    private ValueTask<Query> ReadOneRow(Grid grid)
    {
        RejectParameters("Remove it, or use GET rows with a filter on the key.");
        return new(KeyBinder.OneRow);
    }
}
