using GridApi.Core.Errors;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.HPRtree;
using NetTopologySuite.Operation.OverlayNG;

namespace GridApi.Core.Areas;

/// <summary>
/// Repairs shapes as they were drawn into one valid area. PostGIS is not used, since its errors make Npgsql clear the connection pool.
/// </summary>
/// <remarks>
/// After a check of the cost, each shape is made valid and split into single parts. Parts past ±180 are cut and moved into range.
/// Overlapping polygons are then merged, and the polygons, the lines and the points each form one layer.
/// </remarks>
internal static class AreaRepair
{
    public static Area Repair(IReadOnlyList<Geometry> shapes, InputPath path, bool isInDegrees)
    {
        try
        {
            var budget = new RepairCostLimit(shapes.Sum(shape => shape.NumPoints), path);
            budget.Check(shapes);
            var parts = shapes.Select(Fix).SelectMany(GeometryParts.Of).ToList();
            if (isInDegrees && !parts.All(Antimeridian.IsInRange))
            {
                parts = Antimeridian.Wrap(parts, budget);
                budget.Check(parts);
            }

            Geometry[] layers =
            [
                Merge([.. parts.OfType<Polygon>()]),
                Area.Factory.CreateMultiLineString([.. parts.OfType<LineString>()]),
                Area.Factory.CreateMultiPoint([.. parts.OfType<Point>()]),
            ];
            var filledLayers = layers.Where(layer => !layer.IsEmpty);
            return new([.. filledLayers.Select(layer => layer.NumGeometries == 1 ? layer.GetGeometryN(0) : layer)]);
        }
        catch (TopologyException)
        {
            throw RequestException.Invalid(path, "This shape crosses itself in a way that cannot be repaired. Simplify it.");
        }
    }

    // A box of no width still matches what lies on it, as a line or a point.
    private static Geometry Fix(Geometry shape) => shape.IsValid ? shape : new GeometryFixer(shape) { KeepCollapsed = true }.GetResult();

    private static MultiPolygon Merge(Polygon[] polygons)
    {
        var together = Area.Factory.CreateMultiPolygon(polygons);
        return polygons.Length <= 1 || together.IsValid
            ? together
            : Area.Factory.CreateMultiPolygon(
                [.. Clusters(polygons).Select(cluster => OverlayNGRobust.Union(cluster)).SelectMany(GeometryParts.Of).OfType<Polygon>()]);
    }

    // Groups the polygons that may overlap. One union of them all would process each of a country's islands many times, for a single
    // overlap.
    private static IEnumerable<List<Geometry>> Clusters(Polygon[] polygons)
    {
        var index = new HPRtree<Geometry>();
        foreach (var polygon in polygons)
        {
            index.Insert(polygon.EnvelopeInternal, polygon);
        }

        var seen = new HashSet<Geometry>(ReferenceEqualityComparer.Instance);
        foreach (var first in polygons.Where(seen.Add))
        {
            List<Geometry> cluster = [first];
            for (var i = 0; i < cluster.Count; i++)
            {
                cluster.AddRange(index.Query(cluster[i].EnvelopeInternal).Where(seen.Add));
            }

            yield return cluster;
        }
    }
}
