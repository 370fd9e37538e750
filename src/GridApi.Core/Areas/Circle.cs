using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>All that lies within a distance of a point, measured on the WGS 84 spheroid.</summary>
internal sealed record Circle(double Longitude, double Latitude, double Meters)
{
    // A little under the spheroid's least radius of curvature, so that a box is never too small.
    private const double MinRadius = 6_335_000;

    /// <summary>Boxes that cover it: two where it crosses the antimeridian.</summary>
    public IReadOnlyList<Envelope> Boxes()
    {
        var angle = (Meters + 1) / MinRadius;
        var south = Latitude - double.RadiansToDegrees(angle);
        var north = Latitude + double.RadiansToDegrees(angle);
        if (south <= -90 || north >= 90)
        {
            return [new(-180, 180, Math.Max(south, -90), Math.Min(north, 90))];
        }

        var halfWidth = double.RadiansToDegrees(Math.Asin(Math.Min(1, Math.Sin(angle) / Math.Cos(double.DegreesToRadians(Latitude)))));
        var west = Longitude - halfWidth;
        var east = Longitude + halfWidth;
        if (west < -180)
        {
            return [new(-180, east, south, north), new(west + 360, 180, south, north)];
        }

        if (east > 180)
        {
            return [new(west, 180, south, north), new(-180, east - 360, south, north)];
        }

        return [new(west, east, south, north)];
    }
}
