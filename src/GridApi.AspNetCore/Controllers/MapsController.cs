using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Binding;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using GridApi.Postgres.Maps;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Traffic(Traffic.Map)]
internal sealed class MapsController : GridControllerBase
{
    private const string TileRoute = "{grid}/tiles/{z}/{x}/{y}";

    private InputValue geometryField;

    [HttpGetOrHead(TileRoute)]
    public Task GetTile() =>
        QueryAsync(FromUrl((url, grid) => ReadTile(UrlQueryReader.ToBody(url, grid.Limits), grid)), Bind, SendTileAsync);

    [HttpPost(TileRoute)]
    public Task QueryTile() => QueryAsync(FromBody(ReadTile, "Put it in the JSON body, or use GET."), Bind, SendTileAsync);

    [HttpPost("{grid}/extent")]
    public Task Extent() => QueryAsync(FromBody(ReadExtent), Bind, SendExtentAsync);

    private static async Task SendExtentAsync(RequestContext context, BoundMap map)
    {
        var box = await new MapService(context.Runtime.Cache).ExtentAsync(map, context);
        await context.SendJsonAsync(json =>
        {
            json.WriteStartObject();
            if (box is null)
            {
                json.WriteNull("bbox"u8);
            }
            else
            {
                json.WriteStartArray("bbox"u8);
                foreach (var degrees in box)
                {
                    json.WriteNumberValue(degrees);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        });
    }

    private Query ReadTile(InputValue body, Grid grid) => RememberGeometryField(MapReader.ReadTile(body, grid), body);

    private Query ReadExtent(InputValue body, Grid grid) => RememberGeometryField(MapReader.ReadExtent(body, grid), body);

    private Query RememberGeometryField(Query query, InputValue body)
    {
        geometryField = body["field"];
        return query;
    }

    private BoundMap Bind(Query query, Grid grid, DateTimeOffset now) => MapBinder.Bind(query, geometryField, grid, now);

    private async Task SendTileAsync(RequestContext context, BoundMap map)
    {
        var tile = MapReader.ReadAddress(Segment("z"), Segment("x"), Segment("y"));
        await TileReply.SendAsync(context, await new MapService(context.Runtime.Cache).TileAsync(map, tile, context));
    }

    private string Segment(string name) => RequestUrl.Segment(HttpContext, name);
}
