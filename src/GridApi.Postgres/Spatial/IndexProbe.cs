using System.Globalization;
using GridApi.Core.Areas;
using GridApi.Postgres.Sql;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Spatial;

/// <summary>
/// Writes a bounding-box predicate on the bare column, which a GiST index can serve. It is a prefilter: every row inside the given
/// boxes, which are in degrees, passes it, and so may some others.
/// </summary>
internal sealed class IndexProbe(StoredShape stored, PostGis gis, SqlParameters parameters)
{
    // About two kilometres: more than a datum shift, or the bulge between two samples of an outline.
    private const double MarginDegrees = 0.02;

    private const double PolarLatitude = 80;

    /// <summary>The predicate for boxes in WGS 84, or null if the column's reference system allows none.</summary>
    public string? Around(IReadOnlyList<Envelope> boxes)
    {
        if (stored.IsGeography)
        {
            return AnyOf(boxes.Select(box => PostGis.Add(Extremes(Widen(box)), gis.Geography, parameters)));
        }

        if (stored.Srid is Area.Srid or null)
        {
            var predicate = AnyOf(boxes.Select(box => PostGis.Add(Area.Factory.ToGeometry(box), gis.Geometry, parameters)));
            return stored.Srid is null ? $"({predicate} OR {gis.Call("ST_SRID", stored.Column)} NOT IN (0, 4326))" : predicate;
        }

        var widened = boxes.Select(box => Widen(box)).ToList();
        return stored.Projection is { } projection && widened.All(projection.CanProject) ? AnyOf(widened.Select(Projected)) : null;
    }

    /// <summary>Like <see cref="Around"/>, for a caller that treats a stored longitude of 190 as -170.</summary>
    public string? AroundWrapped(IReadOnlyList<Envelope> boxes)
    {
        if (stored.IsGeography || stored.Srid is not (Area.Srid or null))
        {
            return Around(boxes);
        }

        double[] turns = [0, 360, -360];
        return Around([.. turns.SelectMany(_ => boxes, (turn, box) => new Envelope(box.MinX + turn, box.MaxX + turn, box.MinY, box.MaxY))]);
    }

    /// <summary>The predicate for boxes in the degrees of another datum.</summary>
    public string? AroundShifted(IReadOnlyList<Envelope> boxes) =>
        // Near a pole, a small shift is many degrees of longitude.
        boxes.Any(box => box.MinY < -PolarLatitude || box.MaxY > PolarLatitude)
            ? null
            : Around([.. boxes.Select(box => Widen(box, ReferenceSystem.MaxDatumShiftDegrees))]);

    /// <summary>The predicate for shapes in WGS 84 whose boxes only the database knows.</summary>
    public string? AroundConverted(IEnumerable<string> shapes) => stored is { IsGeography: false, Srid: Area.Srid } ? AnyOf(shapes) : null;

    private static Envelope Widen(Envelope box) => Widen(box, MarginDegrees);

    private static Envelope Widen(Envelope box, double degrees) => new(
        Math.Max(box.MinX - degrees, -180),
        Math.Min(box.MaxX + degrees, 180),
        Math.Max(box.MinY - degrees, -90),
        Math.Min(box.MaxY + degrees, 90));

    // A geography index holds boxes in three dimensions. These points have the same box as the whole region, and unlike a polygon they
    // have no edges that could be misread on the sphere.
    private static MultiPoint Extremes(Envelope box)
    {
        double[] longitudes = [box.MinX, box.MaxX, -90, 0, 90];
        double[] latitudes = [box.MinY, box.MaxY, 0];
        return Area.Factory.CreateMultiPointFromCoords(
            [.. longitudes.SelectMany(x => latitudes.Select(y => new Coordinate(x, y))).Where(box.Covers)]);
    }

    private string Projected(Envelope box)
    {
        var outline = gis.Call("ST_Segmentize", PostGis.Add(Area.Factory.ToGeometry(box), gis.Geometry, parameters), "0.5");
        return gis.Call("ST_Envelope", gis.Call("ST_Transform", outline, stored.Srid!.Value.ToString(CultureInfo.InvariantCulture)));
    }

    private string AnyOf(IEnumerable<string> probes) => SpatialSql.AnyOf(probes.Select(probe => gis.BoxesMeet(stored.Column, probe)));
}
