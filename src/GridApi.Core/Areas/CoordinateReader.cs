using System.Text.Json;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>Reads <c>[longitude, latitude]</c>. A height, and anything after it, is ignored.</summary>
internal static class CoordinateReader
{
    // Ten times around the world either way. Each antimeridian that a shape crosses costs one more cut.
    private const int MaxLongitude = 3600;

    // About ten centimetres. Published outlines pass a pole or the antimeridian by less, after a conversion.
    private const double RoundingDegrees = 1e-6;

    private const double MercatorRadius = 6_378_137;

    // Far past the edge of any map, in any unit, yet safe to multiply.
    private const double MaxMapUnits = 1e12;

    public static Coordinate Read(InputValue position) => InDegrees(ReadPair(position), position);

    /// <summary>A position of an area. Web Mercator comes back in degrees, and any other system in its own units.</summary>
    public static Coordinate ReadVertex(InputValue position, ReferenceSystem? system)
    {
        var pair = ReadPair(position);
        if (system is { Srid: ReferenceSystem.WebMercator })
        {
            var latitude = Math.Atan(Math.Sinh(pair.Y / MercatorRadius));
            pair = new(double.RadiansToDegrees(pair.X / MercatorRadius), double.RadiansToDegrees(latitude));
        }
        else if (system is { IsInDegrees: false })
        {
            if (Math.Max(Math.Abs(pair.X), Math.Abs(pair.Y)) <= MaxMapUnits)
            {
                return pair;
            }

            throw position.Invalid($"This position is off the map of {system.Name}. Check the 'crs'.");
        }

        // A longitude just past ±180 is snapped to it, or a sliver would be cut off and land on the other side of the world.
        return InDegrees(new(Snap(pair.X, 180), pair.Y), position);
    }

    private static double Snap(double degrees, double limit) =>
        Math.Abs(degrees) <= limit + RoundingDegrees ? Math.Clamp(degrees, -limit, limit) : degrees;

    private static Coordinate ReadPair(InputValue position)
    {
        if (!position.IsArray)
        {
            throw position.Expected("a position, [longitude, latitude]");
        }

        if (position.Json.GetArrayLength() < 2)
        {
            throw position.Invalid("A position needs two numbers. Give [longitude, latitude].");
        }

        return new(Number(position, 0), Number(position, 1));
    }

    private static Coordinate InDegrees(Coordinate pair, InputValue position)
    {
        var longitude = pair.X;
        var latitude = Snap(pair.Y, 90);
        if (Math.Abs(latitude) > 90)
        {
            throw position.Invalid(FormattableString.Invariant(
                $"The latitude {latitude} is past ±90. Are the axes swapped? Give [longitude, latitude], in degrees."));
        }

        if (Math.Abs(longitude) <= MaxLongitude)
        {
            return new(longitude, latitude);
        }

        throw position.Invalid(FormattableString.Invariant(
            $"The longitude {longitude} is past ±{MaxLongitude}. Give [longitude, latitude], in degrees."));
    }

    private static double Number(InputValue position, int index)
    {
        var json = position.Json[index];
        return json.ValueKind is JsonValueKind.Number && json.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : new InputValue(json, position.Path[index]).AsDouble();
    }
}
