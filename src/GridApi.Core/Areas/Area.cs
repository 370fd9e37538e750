using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

/// <summary>A valid shape with straight edges in longitude and latitude, and no longitude past ±180.</summary>
/// <param name="Layers">Its polygons, its lines and its points, as one geometry each where it has any. An empty area has none.</param>
internal sealed record Area(IReadOnlyList<Geometry> Layers)
{
    public const int Srid = 4326;

    public static readonly GeometryFactory Factory = new(new PrecisionModel(), Srid);

    /// <summary>The reference system of the layers, or null for WGS 84. The database converts the vertices of any other.</summary>
    public ReferenceSystem? System { get; init; }

    /// <summary>Boxes that cover it: one for each hemisphere if it is wide, so that Fiji does not span the whole world.</summary>
    public IReadOnlyList<Envelope> Boxes()
    {
        var parts = Layers.SelectMany(GeometryParts.Of).Select(part => part.EnvelopeInternal).ToList();
        var whole = Around(parts);
        return whole.Width <= 180 ? [whole] : [.. parts.GroupBy(part => part.Centre.X < 0).Select(Around)];
    }

    private static Envelope Around(IEnumerable<Envelope> boxes) => boxes.Aggregate(new Envelope(), (all, box) => all.ExpandedBy(box));
}
