using GridApi.Core.Errors;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace GridApi.Core.Areas;

/// <summary>Makes one valid area of shapes as they were drawn. It is done here since an error in PostGIS empties the connection pool.</summary>
internal static class AreaRepair
{
    public static Area Repair(IReadOnlyList<Geometry> shapes, Place place)
    {
        try
        {
            var budget = new TangleBudget(shapes.Sum(shape => shape.NumPoints), place);
            budget.Check(shapes);
            var parts = shapes.Select(Fix).SelectMany(Parts.Of).ToList();
            if (!parts.All(Antimeridian.IsInRange))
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
            return new([.. layers.Where(layer => !layer.IsEmpty).Select(layer => layer.NumGeometries == 1 ? layer.GetGeometryN(0) : layer)]);
        }
        catch (TopologyException)
        {
            throw RequestException.Invalid(place, "This shape crosses itself in a way that cannot be repaired. Simplify it.");
        }
    }

    // A box of no width still matches what lies on it, as a line or a point.
    private static Geometry Fix(Geometry shape) => shape.IsValid ? shape : new GeometryFixer(shape) { KeepCollapsed = true }.GetResult();

    private static Geometry Merge(Polygon[] polygons)
    {
        var together = Area.Factory.CreateMultiPolygon(polygons);
        return polygons.Length <= 1 || together.IsValid ? together : OverlayNGRobust.Union((Geometry)together);
    }
}
