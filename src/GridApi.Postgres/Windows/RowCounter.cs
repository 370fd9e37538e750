using System.Collections.Concurrent;
using System.Text.Json;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Windows;

internal readonly record struct RowCount(long Rows, bool IsExact);

/// <summary>Counts a query's rows, or takes the planner's estimate.</summary>
internal sealed class RowCounter(TimeProvider clock)
{
    // The planner's units: a scan of a million ordinary rows costs about 35,000 and takes a sixth of a second.
    private const double SlowCost = 500_000;
    private const double SmallGridCost = 100_000;

    private static readonly TimeSpan SizeLife = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, (bool IsSmall, long MeasuredAt)> sizes = new();

    public async Task<RowCount> CountAsync(Session session, Grid grid, Statement matching, CountMode mode)
    {
        // The planner prices PostGIS functions far above their time, so a small grid is counted whatever the filter.
        if (mode is CountMode.Estimated || (mode is CountMode.Auto && !await IsSmallAsync(session, grid)))
        {
            var (rows, cost) = await PlanAsync(session, matching);
            if (mode is CountMode.Estimated || cost >= SlowCost)
            {
                return new(rows, IsExact: false);
            }
        }

        return new(await session.ScalarAsync<long>(matching with { Sql = "SELECT count(*) " + matching.Sql }), IsExact: true);
    }

    private async Task<bool> IsSmallAsync(Session session, Grid grid)
    {
        if (!sizes.TryGetValue(grid.Name, out var size) || clock.GetElapsedTime(size.MeasuredAt) > SizeLife)
        {
            var (_, cost) = await PlanAsync(session, new($"FROM {RowSource.Of(grid, "t")}"));
            sizes[grid.Name] = size = (cost < SmallGridCost, clock.GetTimestamp());
        }

        return size.IsSmall;
    }

    private static async Task<(long Rows, double Cost)> PlanAsync(Session session, Statement matching)
    {
        var text = await session.ScalarAsync<string>((matching with { Sql = "SELECT " + matching.Sql }).Explained());
        using var json = JsonDocument.Parse(text, new() { MaxDepth = 1000 });
        var plan = json.RootElement[0].GetProperty("Plan");
        return ((long)Math.Min(plan.GetProperty("Plan Rows").GetDouble(), 1L << 53), plan.GetProperty("Total Cost").GetDouble());
    }
}
