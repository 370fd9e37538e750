using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Binding;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

internal sealed class LocateController : GridControllerBase
{
    [HttpPost("{grid}/locate")]
    public Task Locate() => QueryAsync(FromBody(LocateReader.Read), KeyBinder.BindLocation, SendAsync);

    private static async Task SendAsync(RequestContext context, BoundLocation request)
    {
        var index = await context.Runtime.Windows.LocateAsync(request, context);
        await context.SendJsonAsync(json =>
        {
            json.WriteStartObject();
            if (index is { } found)
            {
                json.WriteNumber("index"u8, found);
            }
            else
            {
                json.WriteNull("index"u8);
            }

            json.WriteEndObject();
        });
    }
}
