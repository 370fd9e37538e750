using GridApi.Core.Areas;
using GridApi.Postgres.Spatial;
using NetTopologySuite.Geometries;
using static System.FormattableString;

namespace GridApi.Postgres.Maps;

/// <summary>
/// SQL that places the columns of <see cref="LocatedRows"/> in one tile. A position is compared with the tile's edges in degrees, and
/// only the west and the north edge belong to the tile, so each position is in exactly one tile of a zoom level.
/// </summary>
/// <param name="tile">The tile.</param>
/// <param name="gis">The column's PostGIS.</param>
/// <param name="number">Adds a parameter.</param>
internal sealed class TileGeometry(Tile tile, PostGis gis, Func<double, string> number)
{
    /// <summary>The tile's width in its own units.</summary>
    public const int Extent = 4096;

    // Shapes reach this far past the edge, so that no outline is drawn along it.
    private const int Buffer = 64;

    /// <summary>The box in degrees that a shape must meet to be drawn.</summary>
    public Envelope Buffered => tile.Covered((double)Buffer / Extent);

    /// <summary>Whether a row's position is in this tile.</summary>
    public string HoldsPosition()
    {
        var box = tile.Covered();
        var last = tile.TilesAcross - 1;
        string?[] tests =
        [
            tile.X > 0 ? $"lon >= {number(box.MinX)}" : null,
            tile.X < last ? $"lon < {number(box.MaxX)}" : null,
            tile.Y > 0 ? $"lat <= {number(box.MaxY)}" : null,
            tile.Y < last ? $"lat > {number(box.MinY)}" : null,
        ];
        return string.Join(" AND ", tests.OfType<string>().DefaultIfEmpty("true"));
    }

    /// <summary>Whether a row's shape may show in this tile.</summary>
    public string MeetsShape() => gis.BoxesMeet("shape", Box(Buffered, Area.Srid));

    /// <summary>The select items <c>px</c> and <c>py</c>: a position in the tile's units. One past the map's edge is put on it.</summary>
    public string Pixel()
    {
        var world = (double)Extent * tile.TilesAcross;
        var x = $"lon * {number(world / 360)} + {number((world / 2) - ((double)Extent * tile.X))}";
        var y = $"{number((world / 2) - ((double)Extent * tile.Y))} - asinh(tan(radians(lat))) * {number(world / Math.Tau)}";
        return $"{Clamped(x)} AS px, {Clamped(y)} AS py";

        static string Clamped(string units) => Invariant($"floor(least(greatest({units}, 0), {Extent - 1}))::int4");
    }

    public string Point(string x, string y) => gis.Call("ST_MakePoint", x, y);

    /// <summary>Whether a row's shape is wider or higher than a share of the tile.</summary>
    public string IsLargerThan(double share)
    {
        var box = tile.InDegrees();
        return $"({Size("X")} > {number(box.Width * share)} OR {Size("Y")} > {number(box.Height * share)})";

        string Size(string axis) => $"{gis.Call($"ST_{axis}Max", "shape")} - {gis.Call($"ST_{axis}Min", "shape")}";
    }

    /// <summary>A row's shape, clipped and simplified. It is null for a point, and where nothing is left of it.</summary>
    public string Shape()
    {
        var box = tile.InDegrees((double)Buffer / Extent);
        var clipped = gis.Call("ST_ClipByBox2D", "shape", Box(box, Area.Srid));

        // An edge is straight in degrees, as it is for a filter, and so bends in Web Mercator.
        var bent = gis.Call("ST_Segmentize", clipped, number(box.Width / 32));
        var projected = gis.Call("ST_Transform", bent, Invariant($"{ReferenceSystem.WebMercator}"));
        var simplified = gis.Call("ST_Simplify", projected, number(tile.InMeters.Width / Extent), "true");
        var bounds = Box(tile.InMeters, ReferenceSystem.WebMercator);
        var inTile = gis.Call("ST_AsMVTGeom", simplified, bounds, Invariant($"{Extent}"), Invariant($"{Buffer}"));
        return $"CASE WHEN {gis.Call("ST_NPoints", "shape")} > 1 THEN {inTile} END";
    }

    private string Box(Envelope box, int srid) =>
        gis.Call("ST_MakeEnvelope", number(box.MinX), number(box.MinY), number(box.MaxX), number(box.MaxY), Invariant($"{srid}"));
}
