using GridApi.Core.Areas;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Spatial;

/// <summary>
/// Writes the spatial operators as SQL. Each is a bounding-box predicate that an index serves, then an exact predicate on the row in
/// WGS 84. The row is converted and not the area, since a local projection cannot represent most of the world.
/// </summary>
internal static class SpatialSql
{
    private const string Part = StoredShape.Part;

    public static string Intersects(string column, DataType type, Area area, SqlParameters parameters) =>
        Compare(column, type, area, parameters, mustCover: false);

    /// <summary>The area's edge counts as inside it, since a cut at the antimeridian makes an edge that nobody drew.</summary>
    public static string Within(string column, DataType type, Area area, SqlParameters parameters) =>
        Compare(column, type, area, parameters, mustCover: true);

    public static string Near(string column, DataType type, Circle circle, SqlParameters parameters)
    {
        var stored = new StoredShape(column, type) { MayReadShards = parameters.Facts.MayReadShards };
        var gis = new PostGis(type);
        var center = PostGis.Add(Area.Factory.CreatePoint(new Coordinate(circle.Longitude, circle.Latitude)), gis.Geography, parameters);
        var meters = parameters.Add(circle.Meters);
        if (stored is { IsGeography: true, Srid: Area.Srid })
        {
            return $"({gis.Call("ST_DWithin", column, center, meters)})";
        }

        var probe = new IndexProbe(stored, gis, parameters).Around(circle.Boxes());
        if (stored.IsPoint || stored.IsGeography)
        {
            return Both(probe, IsNear(stored.InWgs84()));
        }

        var holdsCenter = gis.Call("ST_Intersects", Part, $"{center}::{gis.Geometry}");
        return Both(probe, stored.HasPart($"{holdsCenter} OR {IsNear(stored.OutlineOfPart)}"));

        string IsNear(string shape) => gis.Call("ST_DWithin", $"({shape})::{gis.Geography}", center, meters);
    }

    public static string AnyOf(IEnumerable<string> predicates)
    {
        var all = predicates.ToList();
        return all.Count == 1 ? all[0] : $"({string.Join(" OR ", all)})";
    }

    private static string Compare(string column, DataType type, Area area, SqlParameters parameters, bool mustCover)
    {
        if (area.Layers.Count == 0)
        {
            return "(false)";
        }

        var stored = new StoredShape(column, type) { MayReadShards = parameters.Facts.MayReadShards };
        var gis = new PostGis(type);
        var layers = area.Layers.Select(layer => area.System is { } system
            ? AreaConversion.Add(layer, system, type, parameters)
            : PostGis.Add(layer, gis.Geometry, parameters)).ToList();
        var shape = stored.IsPoint ? stored.InWgs84() : Part;
        var function = mustCover && !stored.IsPoint ? "ST_Covers" : "ST_Intersects";
        var exact = AnyOf(layers.Select(layer => gis.Call(function, layer, shape)));

        var index = new IndexProbe(stored, gis, parameters);
        var probe = area.System switch
        {
            // Given the bare column, PostGIS adds the predicate for the area's one box itself.
            null when area.Boxes() is var boxes => shape == column && boxes.Count == 1 ? null : index.Around(boxes),
            { IsInDegrees: true } => index.AroundShifted(area.Boxes()),
            _ => index.AroundConverted(layers),
        };
        if (stored.IsPoint)
        {
            return Both(probe, exact);
        }

        return mustCover
            ? Both(probe, $"NOT {stored.HasPart($"NOT {exact}")} AND {stored.HasPart("true")}")
            : Both(probe, stored.HasPart(exact));
    }

    private static string Both(string? probe, string exact) => probe is null ? $"({exact})" : $"({probe} AND {exact})";
}
