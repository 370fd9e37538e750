using System.Globalization;
using GridApi.Core.Areas;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Reads a window that is sorted nearest first from the spatial index. The index orders rows by a flat distance, which is not the order
/// on the spheroid. So it only supplies as many candidates as the window needs. The true window lies within the greatest true distance
/// among those, and a second statement sorts just the rows around that circle.
/// </summary>
internal sealed class NearestWindow
{
    // Further down the order, one sort for a cached block of keys serves a scroll better.
    private const long MaxCandidates = 20_000;

    // More than a line's straight pieces differ from the geodesics that its distance is measured to.
    private const double MarginMeters = 10;

    private const double FirstStepMeters = 2_000;
    private const double MaxMeters = 40_000_000;

    private readonly WindowFacts window;
    private readonly Distance distance;
    private readonly StoredShape stored;
    private readonly PostGis gis;

    private NearestWindow(WindowFacts window, Distance distance)
    {
        this.window = window;
        this.distance = distance;
        stored = new(RowSource.Cell(window.Rows.Alias, distance.Geometry), distance.Geometry.Type);
        gis = new(distance.Geometry.Type);
    }

    /// <summary>
    /// Creates one for a query that is sorted first by the distance of one of its own columns, nearest first. Null for any other query.
    /// </summary>
    public static NearestWindow? For(BoundQuery query, WindowFacts window)
    {
        if (query.Order.Keys is not [{ Operand: FieldOperand { Field.Distance: { } distance }, Descending: false, NullsFirst: false }, ..]
            || distance.Geometry.Column is null)
        {
            return null;
        }

        // Without an index, each of a geography's circles would read the whole table. A view's indexes are not known.
        var table = query.Grid.Table;
        var mayUseIndex = table.Kind is TableKind.View || table.Indexes.Any(index => index.Columns.Contains(distance.Geometry.Column));
        if (distance.Geometry.Type.Spatial is { IsGeography: true } && !mayUseIndex)
        {
            return null;
        }

        var needsGuard = query.Grid.Policy is not null && PolicySql.MayFail(query.Grid, distance.Geometry);
        return needsGuard || window.Slice.Offset + window.Slice.Limit > MaxCandidates ? null : new(window, distance);
    }

    /// <summary>The window's plan, or null where no circle bounds it. The session must hold a snapshot.</summary>
    public async Task<WindowPlan?> PlanAsync(Session session)
    {
        if (await FindRadiusAsync(session) is not { } meters)
        {
            return null;
        }

        var slice = window.Slice with { Within = parameters => Probe(meters + MarginMeters, parameters) };
        return new("nearest", window.Rows.SelectWindow(window.Selected, slice));
    }

    private async Task<double?> FindRadiusAsync(Session session)
    {
        var slice = window.Slice;
        var rows = window.Rows;
        var parameters = new SqlParameters(rows.Ordered);
        var trueDistance = rows.Terms[0].Sql;
        var predicate = rows.Filter ?? "true";
        var reached = 0.0;
        if (slice.Past is { } cursor)
        {
            if (!double.TryParse(cursor.Values[0], CultureInfo.InvariantCulture, out reached) || reached is not (>= 0 and < MaxMeters))
            {
                return null;
            }

            if (slice.IsBackward)
            {
                return reached;
            }

            predicate += $" AND {trueDistance} > {parameters.Add(reached)}";
        }

        var needed = parameters.Add(slice.Offset + slice.Limit);
        foreach (var narrowing in stored.IsGeography ? WideningCircles(reached, parameters) : IndexOrder(parameters))
        {
            var candidates = $"SELECT {trueDistance} AS meters FROM {rows.From} WHERE {predicate} {narrowing} LIMIT {needed}";
            var sql = $"SELECT CASE WHEN count(meters) = {needed} THEN max(meters) END FROM ({candidates}) AS candidates";
            if (await session.ScalarAsync<double?>(new(sql, parameters)) is { } meters)
            {
                return meters;
            }
        }

        return null;
    }

    // A geography index can fail when it is asked for an order, so it is asked for ever larger circles.
    private IEnumerable<string> WideningCircles(double reached, SqlParameters parameters)
    {
        for (var step = FirstStepMeters; step < MaxMeters; step *= 4)
        {
            yield return $"AND {Probe(reached + step, parameters) ?? "true"}";
        }
    }

    /// <summary>The order that a GiST index gives, or nothing where the place has no position in the column's system.</summary>
    private IEnumerable<string> IndexOrder(SqlParameters parameters)
    {
        var point = Area.Factory.CreatePoint(new NetTopologySuite.Geometries.Coordinate(distance.From.Longitude, distance.From.Latitude));
        var isInDegrees = stored.Srid is Area.Srid;
        if (!isInDegrees && stored.Projection?.CanProject(point.EnvelopeInternal) is not true)
        {
            return [];
        }

        var center = PostGis.Add(point, gis.Geometry, parameters);
        if (!isInDegrees)
        {
            center = gis.Call("ST_Transform", center, stored.Srid!.Value.ToString(CultureInfo.InvariantCulture));
        }

        // The distance between boxes is cheap for a large shape, and is defined for every kind.
        return [$"ORDER BY {stored.Column} {SqlNames.Operator(distance.Geometry.Type, "<#>")} {center}"];
    }

    private string? Probe(double meters, SqlParameters parameters) =>
        new IndexProbe(stored, gis, parameters).AroundWrapped(new Circle(distance.From.Longitude, distance.From.Latitude, meters).Boxes());
}
