using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Export)]
internal sealed class ExportController : GridControllerBase
{
    private InputValue format;
    private InputValue delimiter;

    [HttpPost("{grid}/export")]
    public Task Export() => QueryAsync(FromBody(Read, "Put it in the JSON body, or use GET."), SendFileAsync);

    [HttpGetOrHead("{grid}/export")]
    public Task Download() => QueryAsync(FromUrl((url, grid) => Read(ExportReader.ToBody(url, grid.Limits), grid)), SendFileAsync);

    private Query Read(InputValue body, Grid grid)
    {
        var query = ExportReader.Read(body, grid);
        format = body["format"];
        delimiter = body["delimiter"];
        return query;
    }

    private async Task SendFileAsync(RequestContext context, BoundQuery query)
    {
        var exports = context.Runtime.Exports;
        var exportFormat = exports.ReadFormat(format, delimiter);
        var reply = new FileReply(Response, query.Grid.Name, exportFormat);
        try
        {
            await exports.ExportAsync(query, exportFormat, reply.SendAsync, context);
        }
        catch (FileReply.BodyNotWantedException)
        {
            // The headers are set, and they are all that HEAD asks for.
        }
    }
}
