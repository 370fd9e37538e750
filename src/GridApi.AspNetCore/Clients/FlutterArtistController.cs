using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Clients.FlutterArtist;
using GridApi.Core.Queries;

namespace GridApi.AspNetCore.Clients;

/// <summary>Answers FlutterArtist's requests for a page, in the shape that it reads.</summary>
internal sealed class FlutterArtistController : GridControllerBase
{
    [HttpGetOrHead("{grid}/flutter-artist")]
    public Task Page() => QueryAsync(FromUrl(FlutterArtistQueryReader.Read), SendPageAsync);

    private static Task SendPageAsync(RequestContext context, BoundQuery query) =>
        WindowReply.SendAsync(context, query, "items", (window, json) =>
        {
            var size = query.Query.Window.Size;
            var total = window.RowCount!.Value;
            json.WriteStartObject("pagination"u8);
            json.WriteNumber("currentPage"u8, (query.Query.Window.Start / size) + 1);
            json.WriteNumber("pageSize"u8, size);
            json.WriteNumber("totalItems"u8, total);
            json.WriteNumber("totalPages"u8, (total + size - 1) / size);
            json.WriteEndObject();
        });
}
