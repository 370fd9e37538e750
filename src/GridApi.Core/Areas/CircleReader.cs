using GridApi.Core.Input;

namespace GridApi.Core.Areas;

/// <summary>Reads the value of <c>near</c>.</summary>
internal static class CircleReader
{
    // No two places are further apart than this, so a greater distance means the same.
    private const double AroundHalfTheWorld = 20_100_000;

    public static Circle Read(Sent sent)
    {
        if (!sent.IsObject)
        {
            throw sent.Expected("""{"point": [longitude, latitude], "meters": distance}""");
        }

        sent.AllowOnly("point", "meters");
        var center = PositionReader.Read(sent["point"]);
        var meters = sent["meters"].AsDouble();
        return meters < 0
            ? throw sent["meters"].Expected("a distance of 0 or more")
            : new(Math.IEEERemainder(center.X, 360), center.Y, Math.Min(meters, AroundHalfTheWorld));
    }
}
