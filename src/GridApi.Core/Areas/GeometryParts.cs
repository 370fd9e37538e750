using NetTopologySuite.Geometries;

namespace GridApi.Core.Areas;

internal static class GeometryParts
{
    /// <summary>The single points, lines and polygons of a shape, without the empty ones.</summary>
    public static IEnumerable<Geometry> Of(Geometry shape) =>
        shape is GeometryCollection collection ? collection.Geometries.SelectMany(Of) : shape.IsEmpty ? [] : [shape];
}
