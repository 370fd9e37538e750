using GridApi.Core.Input;

namespace GridApi.Core.Areas;

/// <summary>Reads the value of <c>near</c>.</summary>
internal static class CircleReader
{
    // No two places are further apart than this, so a greater distance means the same.
    private const double MaxMeters = 20_100_000;

    public static Circle Read(InputValue input)
    {
        if (!input.IsObject)
        {
            throw input.Expected("""{"point": [longitude, latitude], "meters": distance}""");
        }

        input.AllowOnly("point", "meters");
        var center = CoordinateReader.Read(input["point"]);
        var meters = input["meters"].AsDouble();
        if (meters < 0)
        {
            throw input["meters"].Expected("a distance of 0 or more");
        }

        return new(Math.IEEERemainder(center.X, 360), center.Y, Math.Min(meters, MaxMeters));
    }
}
