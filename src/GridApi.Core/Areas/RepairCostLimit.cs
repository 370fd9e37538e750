using GridApi.Core.Errors;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Chain;
using NetTopologySuite.Index.HPRtree;

namespace GridApi.Core.Areas;

/// <summary>
/// Rejects a shape whose repair would take quadratic time, by counting beforehand the pairs of edges that a repair must compare and the
/// crossings that it must resolve. The allowance grows with the vertices, so the <c>vertices</c> limit bounds a whole request.
/// </summary>
internal sealed class RepairCostLimit(int vertices, InputPath path) : MonotoneChainOverlapAction
{
    private readonly long maxComparisons = Math.Min(1_000L * vertices, 3_000_000) + (100L * vertices);
    private readonly long maxCrossings = 2_000 + (vertices / 10);
    private readonly RobustLineIntersector intersector = new();
    private readonly LineSegment firstSegment = new();
    private readonly LineSegment secondSegment = new();
    private long comparisons;
    private long crossings;
    private long cuts;

    public void Check(IEnumerable<Geometry> shapes)
    {
        comparisons = 0;
        crossings = 0;
        var index = new HPRtree<MonotoneChain>();
        var chains = shapes.SelectMany(Outlines).SelectMany(line => MonotoneChainBuilder.GetChains(line)).ToList();
        for (var i = 0; i < chains.Count; i++)
        {
            chains[i].Id = i;
            index.Insert(chains[i].Envelope, chains[i]);
        }

        foreach (var chain in chains)
        {
            foreach (var neighbour in index.Query(chain.Envelope))
            {
                CountComparison();
                if (neighbour.Id > chain.Id)
                {
                    chain.ComputeOverlaps(neighbour, this);
                }
            }
        }
    }

    /// <summary>Counts the places where a part's edges cross an antimeridian, at each of which it must be cut.</summary>
    public void CheckCuts(Geometry part)
    {
        cuts += Outlines(part).Sum(line => line.Zip(line.Skip(1), (from, to) => Math.Abs(Turn(from) - Turn(to))).Sum());
        if (cuts > maxCrossings)
        {
            throw Error(FormattableString.Invariant($"crosses the antimeridian more than {maxCrossings:N0} times"));
        }

        static long Turn(Coordinate position) => (long)Math.Floor((position.X + 180) / 360);
    }

    public override void Overlap(MonotoneChain mc1, int start1, MonotoneChain mc2, int start2)
    {
        CountComparison();
        var a = firstSegment;
        var b = secondSegment;
        mc1.GetLineSegment(start1, ref a);
        mc2.GetLineSegment(start2, ref b);
        intersector.ComputeIntersection(a.P0, a.P1, b.P0, b.P1);
        if (intersector.HasIntersection && intersector.IsInteriorIntersection() && ++crossings > maxCrossings)
        {
            throw Error(FormattableString.Invariant($"crosses itself more than {maxCrossings:N0} times"));
        }
    }

    private static IEnumerable<Coordinate[]> Outlines(Geometry shape) =>
        LinearComponentExtracter.GetLines(shape).Select(line => line.Coordinates);

    private void CountComparison()
    {
        if (++comparisons > maxComparisons)
        {
            throw Error("has too many long edges close together");
        }
    }

    private RequestException Error(string reason) =>
        RequestException.Limit(path, $"This area {reason}, which is past the limit for its number of 'vertices'. Simplify it.");
}
