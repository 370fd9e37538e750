using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>One square of a web map. At zoom z the world is 2^z tiles wide and high, counted from the north-west.</summary>
internal sealed record Tile(int Z, int X, int Y)
{
    public const int MaxZoom = 24;

    private const double HalfWorldMeters = Math.PI * 6_378_137;

    /// <summary>How many tiles wide the world is.</summary>
    public int TilesAcross => 1 << Z;

    /// <summary>Its box in Web Mercator.</summary>
    public Envelope InMeters => new(Meters(X), Meters(X + 1), -Meters(Y + 1), -Meters(Y));

    /// <summary>
    /// Its box in degrees, with a margin measured in tiles. Without a margin, neighbouring tiles have exactly the same edge.
    /// </summary>
    public Envelope InDegrees(double margin = 0) =>
        new(Longitude(X - margin), Longitude(X + 1 + margin), Latitude(Y + 1 + margin), Latitude(Y - margin));

    /// <summary>
    /// Like <see cref="InDegrees"/>, but the first and the last row of tiles reach the poles, which Web Mercator cannot show.
    /// </summary>
    public Envelope Covered(double margin = 0)
    {
        var box = InDegrees(margin);
        var south = Y == TilesAcross - 1 ? -90 : box.MinY;
        var north = Y == 0 ? 90 : box.MaxY;
        return new(Math.Max(box.MinX, -180), Math.Min(box.MaxX, 180), south, north);
    }

    private double Meters(int edge) => ((2.0 * edge / TilesAcross) - 1) * HalfWorldMeters;

    private double Longitude(double edge) => (edge / TilesAcross * 360) - 180;

    private double Latitude(double edge) => double.RadiansToDegrees(Math.Atan(Math.Sinh(Math.PI * (1 - (2 * edge / TilesAcross)))));
}
