using System.Collections.Concurrent;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Windows;

internal readonly record struct RowCount(long Rows, bool IsExact);

/// <summary>Counts a query's rows, or takes the planner's estimate.</summary>
internal sealed class RowCounter(Database database, TimeProvider clock)
{
    // The planner's units: a scan of a million ordinary rows costs about 35,000 and takes a sixth of a second.
    private const double SlowCost = 500_000;
    private const double SmallGridCost = 100_000;

    private static readonly TimeSpan SizeTtl = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, (bool IsSmall, long MeasuredAt)> sizes = new();

    public static Statement Counting(Statement matching) => matching with { Sql = "SELECT count(*) " + matching.Sql };

    public static Task<long> CountAsync(Session session, Statement matching) => session.ScalarAsync<long>(Counting(matching));

    /// <summary>The planner's estimate of the count, or null where the mode calls for an exact count.</summary>
    public async Task<long?> EstimateAsync(Session session, Grid grid, Statement matching, CountMode mode)
    {
        // Statistics cover all rows, so an estimate would reveal how many a policy hides.
        if (matching.Facts.HasPolicy)
        {
            return null;
        }

        if (mode is CountMode.Auto && grid.Limits.Cost is { } max && (await QueryPlan.OfAsync(Counting(matching), session)).Cost > max)
        {
            mode = CountMode.Estimated;
        }

        // The planner prices PostGIS functions far above their time, so a small grid is counted whatever the filter.
        if (mode is CountMode.Exact || (mode is CountMode.Auto && await IsSmallAsync(session, grid)))
        {
            return null;
        }

        var plan = await QueryPlan.OfAsync(matching with { Sql = "SELECT " + matching.Sql }, session);
        return mode is CountMode.Estimated || plan.Cost >= SlowCost ? plan.Rows : null;
    }

    private async Task<bool> IsSmallAsync(Session session, Grid grid)
    {
        if (!sizes.TryGetValue(grid.Name, out var size) || clock.GetElapsedTime(size.MeasuredAt) > SizeTtl)
        {
            var parameters = new SqlParameters();
            var source = RowSource.Unrestricted(grid, "t", database.EnvironmentFor(session.Context), parameters);
            var plan = await QueryPlan.OfAsync(new($"SELECT FROM {source}", parameters), session);
            sizes[grid.Name] = size = (plan.Cost < SmallGridCost, clock.GetTimestamp());
        }

        return size.IsSmall;
    }
}
