using System.Text.Json;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>Reads any GeoJSON object as an area. Members that do not shape it, such as <c>bbox</c>, are ignored.</summary>
internal static class GeoJsonReader
{
    private const int DeepestCollection = 16;

    private static readonly string[] Types =
    [
        "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection", "Feature",
        "FeatureCollection",
    ];

    private static readonly string[] MembersWithPositions = ["coordinates", "geometry", "geometries", "features"];

    /// <summary>Counts the positions without recursion, whether or not the GeoJSON is well formed.</summary>
    public static int CountVertices(Sent sent)
    {
        var count = 0;
        var pending = new Stack<JsonElement>([sent.Json]);
        while (pending.TryPop(out var json))
        {
            if (json.ValueKind is JsonValueKind.Object)
            {
                foreach (var member in MembersWithPositions)
                {
                    pending.Push(new Sent(json, Place.Root)[member].Json);
                }
            }
            else if (IsPosition(json))
            {
                count++;
            }
            else if (json.ValueKind is JsonValueKind.Array)
            {
                // A ring's positions are counted at once, or the stack would grow as long as the ring.
                foreach (var item in json.EnumerateArray())
                {
                    if (IsPosition(item))
                    {
                        count++;
                    }
                    else
                    {
                        pending.Push(item);
                    }
                }
            }
        }

        return count;
    }

    public static Area Read(Sent sent) => AreaRepair.Repair([.. Shapes(sent, 0)], sent.Place);

    private static bool IsPosition(JsonElement json) =>
        json.ValueKind is JsonValueKind.Array && json.GetArrayLength() > 0
        && json[0].ValueKind is JsonValueKind.Number or JsonValueKind.String;

    private static IEnumerable<Geometry> Shapes(Sent sent, int depth)
    {
        if (!sent.IsObject)
        {
            throw sent.Expected("a GeoJSON geometry, Feature or FeatureCollection");
        }

        if (depth > DeepestCollection)
        {
            throw sent.Invalid($"The GeoJSON is nested more than {DeepestCollection} deep. Put its shapes in one collection.");
        }

        CrsMember.RequireWgs84(sent["crs"]);
        var (type, coordinates, geometry) = (sent["type"], sent["coordinates"], sent["geometry"]);
        return (type.IsString ? type.AsChoice("GeoJSON type", Types) : throw type.Expected("a GeoJSON type, such as 'Polygon'")) switch
        {
            "FeatureCollection" => sent["features"].Items().SelectMany(feature => Shapes(feature, depth + 1)),
            "GeometryCollection" => sent["geometries"].Items().SelectMany(member => Shapes(member, depth + 1)),
            "Feature" => geometry.Kind is JsonValueKind.Null ? [] : Shapes(geometry, depth + 1),
            "Point" => Single(coordinates, Point),
            "LineString" => Single(coordinates, Line),
            "Polygon" => Single(coordinates, Polygon),
            "MultiPoint" => coordinates.Items().SelectMany(item => Single(item, Point)),
            "MultiLineString" => coordinates.Items().SelectMany(item => Single(item, Line)),
            _ => coordinates.Items().SelectMany(item => Single(item, Polygon)),
        };
    }

    private static Geometry[] Single(Sent coordinates, Func<Sent, Geometry> read) =>
        coordinates.IsArray && coordinates.Json.GetArrayLength() == 0 ? [] : [read(coordinates)];

    private static Point Point(Sent position) => Area.Factory.CreatePoint(PositionReader.Read(position));

    private static LineString Line(Sent line)
    {
        Coordinate[] positions = [.. line.Items().Select(PositionReader.Read)];
        return positions.Length >= 2
            ? Area.Factory.CreateLineString(positions)
            : throw line.Invalid("A line needs at least 2 positions. Add one, or give a Point.");
    }

    private static Polygon Polygon(Sent polygon)
    {
        LinearRing[] rings = [.. polygon.Items().Select(Ring)];
        return Area.Factory.CreatePolygon(rings[0], rings[1..]);
    }

    private static LinearRing Ring(Sent ring)
    {
        var positions = ring.Items().Select(PositionReader.Read).ToList();
        if (positions.Count > 0 && !positions[0].Equals2D(positions[^1]))
        {
            positions.Add(positions[0].Copy());
        }

        return positions.Count >= 4
            ? Area.Factory.CreateLinearRing([.. positions])
            : throw ring.Invalid("A ring needs at least 3 corners. Add more positions, or give a LineString.");
    }
}
