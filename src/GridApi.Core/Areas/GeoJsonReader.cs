using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>Reads any GeoJSON object as an area. Members that do not shape it, such as <c>bbox</c>, are ignored.</summary>
internal sealed class GeoJsonReader
{
    private const int MaxCollectionDepth = 16;

    private static readonly string[] Types =
    [
        "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection", "Feature",
        "FeatureCollection",
    ];

    private static readonly string[] MembersWithPositions = ["coordinates", "geometry", "geometries", "features"];

    private readonly IReadOnlyDictionary<int, string>? knownSystems;
    private ReferenceSystem? system;
    private bool hasPositions;

    private GeoJsonReader(IReadOnlyDictionary<int, string>? knownSystems) => this.knownSystems = knownSystems;

    /// <summary>Counts the positions without recursion, whether or not the GeoJSON is well formed.</summary>
    public static int CountVertices(InputValue input)
    {
        var count = 0;
        var pending = new Stack<JsonElement>([input.Json]);
        while (pending.TryPop(out var json))
        {
            if (json.ValueKind is JsonValueKind.Object)
            {
                foreach (var member in MembersWithPositions)
                {
                    pending.Push(new InputValue(json, InputPath.Root)[member].Json);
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

    /// <summary>Reads an area, whose <c>crs</c> may name one of the database's reference systems, given by SRID.</summary>
    public static Area Read(InputValue input, IReadOnlyDictionary<int, string>? knownSystems = null)
    {
        var reader = new GeoJsonReader(knownSystems);
        List<Geometry> shapes = [.. reader.Shapes(input, null, 0)];
        var system = reader.system is { Srid: ReferenceSystem.WebMercator } ? null : reader.system;
        var area = AreaRepair.Repair(shapes, input.Path, isInDegrees: system is not { IsInDegrees: false });
        if (system is not { IsInDegrees: true } || !area.Layers.Any(Antimeridian.IsWithinDatumShift))
        {
            return area with { System = system };
        }

        // A datum shift could carry a vertex across the antimeridian, and turn the area inside out.
        if (!system.HasNoDatumShift)
        {
            throw RequestException.Invalid(
                system.Origin, $"An area in {system.Name} cannot reach the antimeridian. Convert it to EPSG:4326, and leave 'crs' out.");
        }

        return area;
    }

    private static bool IsPosition(JsonElement json) =>
        json.ValueKind is JsonValueKind.Array && json.GetArrayLength() > 0
        && json[0].ValueKind is JsonValueKind.Number or JsonValueKind.String;

    private static bool IsEmpty(InputValue list) => list.IsArray && list.Json.GetArrayLength() == 0;

    private IEnumerable<Geometry> Shapes(InputValue input, ReferenceSystem? inherited, int depth)
    {
        if (!input.IsObject)
        {
            throw input.Expected("a GeoJSON geometry, Feature or FeatureCollection");
        }

        if (depth > MaxCollectionDepth)
        {
            throw input.Invalid($"The GeoJSON is nested more than {MaxCollectionDepth} deep. Put its shapes in one collection.");
        }

        var crs = input["crs"].IsNull ? inherited : CrsMember.Read(input["crs"], knownSystems);
        var type = input["type"];
        if (!type.IsString)
        {
            throw type.Expected("a GeoJSON type, such as 'Polygon'");
        }

        var coordinates = input["coordinates"];
        var geometry = input["geometry"];
        return type.AsChoice("GeoJSON type", Types) switch
        {
            "FeatureCollection" => input["features"].Items().SelectMany(feature => Shapes(feature, crs, depth + 1)),
            "GeometryCollection" => input["geometries"].Items().SelectMany(member => Shapes(member, crs, depth + 1)),
            "Feature" => geometry.Kind is JsonValueKind.Null ? [] : Shapes(geometry, crs, depth + 1),
            "Point" => Single(coordinates, crs, Point),
            "LineString" => Single(coordinates, crs, Line),
            "Polygon" => Single(coordinates, crs, Polygon),
            "MultiPoint" => coordinates.Items().SelectMany(item => Single(item, crs, Point)),
            "MultiLineString" => coordinates.Items().SelectMany(item => Single(item, crs, Line)),
            _ => coordinates.Items().SelectMany(item => Single(item, crs, Polygon)),
        };
    }

    private Geometry[] Single(InputValue coordinates, ReferenceSystem? crs, Func<InputValue, Geometry> read)
    {
        if (coordinates.IsArray && coordinates.Items().All(IsEmpty))
        {
            return [];
        }

        if (hasPositions && crs?.Srid != system?.Srid)
        {
            throw coordinates.Invalid("This shape is in another reference system than those before it. Give them all one 'crs'.");
        }

        system = crs;
        hasPositions = true;
        return [read(coordinates)];
    }

    private Coordinate Position(InputValue position) => CoordinateReader.ReadVertex(position, system);

    private Point Point(InputValue position) => Area.Factory.CreatePoint(Position(position));

    private LineString Line(InputValue line)
    {
        Coordinate[] positions = [.. line.Items().Select(Position)];
        if (positions.Length < 2)
        {
            throw line.Invalid("A line needs at least 2 positions. Add one, or give a Point.");
        }

        return Area.Factory.CreateLineString(positions);
    }

    private Polygon Polygon(InputValue polygon)
    {
        LinearRing[] rings = [.. polygon.Items().Where((ring, index) => index == 0 || !IsEmpty(ring)).Select(Ring)];
        return Area.Factory.CreatePolygon(rings[0], rings[1..]);
    }

    private LinearRing Ring(InputValue ring)
    {
        var positions = ring.Items().Select(Position).ToList();
        if (positions.Count > 0 && !positions[0].Equals2D(positions[^1]))
        {
            positions.Add(positions[0].Copy());
        }

        if (positions.Count < 4)
        {
            throw ring.Invalid("A ring needs at least 3 corners. Add more positions, or give a LineString.");
        }

        return Area.Factory.CreateLinearRing([.. positions]);
    }
}
