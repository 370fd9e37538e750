using System.Text.Json;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Tests.Areas;

/// <summary>GeoJSON for tests.</summary>
internal static class Shapes
{
    public static readonly string World = Box(-180, -90, 180, 90);

    public static string Box(double west, double south, double east, double north) =>
        Polygon([[west, south], [east, south], [east, north], [west, north], [west, south]]);

    public static string Polygon(IEnumerable<double[]> ring) =>
        JsonSerializer.Serialize(new { type = "Polygon", coordinates = new[] { ring } });

    public static string Collection(params IEnumerable<string> geometries) =>
        $$"""{"type":"GeometryCollection","geometries":[{{string.Join(',', geometries)}}]}""";

    public static string Around(double longitude, double latitude, double meters) =>
        JsonSerializer.Serialize(new { point = new[] { longitude, latitude }, meters });

    public static InputValue AsSent(string json) => new(JsonElement.Parse(json, new() { MaxDepth = 100_000 }), InputPath.Root["area"]);

    public static Area Read(string geoJson) => GeoJsonReader.Read(AsSent(geoJson));
}
