using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace GridApi.Core.Areas;

/// <summary>Wraps longitudes past ±180 back into range. A web map sends them once it is panned around the world.</summary>
internal static class Antimeridian
{
    public static bool IsInRange(Geometry part) => part.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 };

    public static bool IsWithinDatumShift(Geometry shape) =>
        Math.Max(-shape.EnvelopeInternal.MinX, shape.EnvelopeInternal.MaxX) > 180 - ReferenceSystem.MaxDatumShiftDegrees;

    /// <summary>Cuts valid parts at each antimeridian that they cross, and moves every piece to between -180 and 180.</summary>
    public static List<Geometry> Wrap(IEnumerable<Geometry> parts, RepairCostLimit budget) =>
        [.. parts.SelectMany(part => Wrap(part, budget))];

    private static IEnumerable<Geometry> Wrap(Geometry part, RepairCostLimit budget)
    {
        if (IsInRange(part))
        {
            return [part];
        }

        // Copies of the world are numbered by their turns of 360 degrees to the east. The one from -180 to 180 is turn 0.
        var first = (int)Math.Floor((part.EnvelopeInternal.MinX + 180) / 360);
        var last = (int)Math.Ceiling((part.EnvelopeInternal.MaxX - 180) / 360);
        if (last <= first)
        {
            return Move(part, first);
        }

        budget.CheckCuts(part);
        return Enumerable.Range(first, last - first + 1).SelectMany(turn =>
        {
            var world = Area.Factory.ToGeometry(new Envelope((turn * 360) - 180, (turn * 360) + 180, -91, 91));
            return Move(OverlayNGRobust.Overlay(part, world, OverlayNG.INTERSECTION), turn);
        });
    }

    // Subtracting whole turns from a longitude past 180 is exact, so a valid shape stays valid.
    private static IEnumerable<Geometry> Move(Geometry shape, int turns) =>
        GeometryParts.Of(AffineTransformation.TranslationInstance(-360.0 * turns, 0).Transform(shape));
}
