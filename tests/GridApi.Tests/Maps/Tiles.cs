using System.Globalization;
using System.Net;
using System.Text;
using GridApi.Tests.Harness;
using NetTopologySuite.Features;
using NetTopologySuite.IO.VectorTiles.Mapbox;

namespace GridApi.Tests.Maps;

/// <summary>Fetches tiles, and reads them with NetTopologySuite's decoder, which gives their features in degrees.</summary>
internal static class Tiles
{
    public static async Task<List<IFeature>> TileAsync(this TestServer server, string grid, int z, int x, int y, object? request = null)
    {
        using var body = new StringContent(Json.Text(request ?? "{}"), Encoding.UTF8, "application/json");
        using var response = await server.Http.PostAsync(TestServer.PathOf(grid, $"tiles/{z}/{x}/{y}"), body);
        if (response.StatusCode is HttpStatusCode.NoContent)
            return [];

        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        using var bytes = new MemoryStream(await response.Content.ReadAsByteArrayAsync());
        var layer = Assert.Single(new MapboxTileReader().Read(bytes, new NetTopologySuite.IO.VectorTiles.Tiles.Tile(x, y, z)).Layers);
        Assert.Equal(grid, layer.Name);
        return [.. layer.Features];
    }

    /// <summary>The features of every tile of a zoom level.</summary>
    public static async Task<List<IFeature>> LevelAsync(this TestServer server, string grid, int z, object request)
    {
        var features = new List<IFeature>();
        for (var tile = 0; tile < 1 << (2 * z); tile++)
            features.AddRange(await server.TileAsync(grid, z, tile >> z, tile % (1 << z), request));
        return features;
    }

    public static int? Number(this IFeature feature, string name) =>
        feature.Attributes.GetOptionalValue(name) is { } value ? Convert.ToInt32(value, CultureInfo.InvariantCulture) : null;

    public static int RowCount(this IEnumerable<IFeature> features) => features.Sum(feature => feature.Number("_count") ?? 1);
}
