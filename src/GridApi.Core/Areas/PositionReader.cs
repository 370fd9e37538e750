using System.Text.Json;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>Reads <c>[longitude, latitude]</c>. A height, and anything after it, is ignored.</summary>
internal static class PositionReader
{
    // Ten turns of a web map either way. Every turn that a shape spans costs one more cut.
    private const int FurthestLongitude = 3600;

    public static Coordinate Read(Sent position)
    {
        if (!position.IsArray)
        {
            throw position.Expected("a position, [longitude, latitude]");
        }

        if (position.Json.GetArrayLength() < 2)
        {
            throw position.Invalid("A position needs two numbers. Give [longitude, latitude].");
        }

        var (longitude, latitude) = (Number(position, 0), Number(position, 1));
        if (Math.Abs(latitude) > 90)
        {
            throw position.Invalid(FormattableString.Invariant(
                $"The latitude {latitude} is past ±90. Are the axes swapped? Give [longitude, latitude], in degrees."));
        }

        return Math.Abs(longitude) <= FurthestLongitude
            ? new(longitude, latitude)
            : throw position.Invalid(FormattableString.Invariant(
                $"The longitude {longitude} is past ±{FurthestLongitude}. Give [longitude, latitude], in degrees."));
    }

    private static double Number(Sent position, int index)
    {
        var json = position.Json[index];
        return json.ValueKind is JsonValueKind.Number && json.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : new Sent(json, position.Place[index]).AsDouble();
    }
}
