using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Rows;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Explaining;

internal sealed record Explanation(string Strategy, Statement Statement, QueryPlan Plan, IReadOnlyList<IndexAdvice> Advice)
{
    /// <summary>The cached values that the query would use, by name, each as "exact" or "stale".</summary>
    public IReadOnlyDictionary<string, string>? Reused { get; init; }

    /// <summary>A sentence that recommends a change log, where one would help.</summary>
    public string? TrackAdvice { get; init; }
}

/// <summary>Shows how the database would answer a query, and reads no rows.</summary>
internal sealed class Explainer(Database database, WindowService windows)
{
    // In the planner's units, about ten milliseconds for one pass over the matching rows.
    private const double CostWorthTracking = 2_000;

    /// <summary>The explanation, or null where the grid does not show its SQL or the SQL would reveal too much.</summary>
    public async Task<Explanation?> ExplainAsync(BoundQuery query, QueryContext context) => query.Grid.ShowsSql
        ? await windows.PreviewPlanAsync(query, (session, window) => DescribeAsync(query, session, window), context)
        : null;

    private async Task<Explanation?> DescribeAsync(BoundQuery query, Session session, WindowPlan window)
    {
        // The plan is read first, since the advice changes planner settings for the rest of the transaction.
        var plan = await QueryPlan.OfAsync(window.Statement, session);

        // A computed field may read any table, and the plan would then show that table's policies and statistics.
        var mayReadPolicy = session.Context.Identity is not null && window.Statement.Facts.HasCustomSql;
        if (mayReadPolicy || !ExplainRedaction.IsSafe(query.Grid, window.Statement, plan))
        {
            return null;
        }

        // Cached positions would hide the need for an index, so the advice rests on the plain statement.
        var environment = database.EnvironmentFor(session.Context);
        var rows = new OrderedRows(query, environment);
        var plain = query.Groups is { Query.ListsGroups: true }
            ? rows.Matching with { Sql = "SELECT " + rows.Matching.Sql }
            : rows.Select(rows.Columns, new(query.Query.Window.Start, query.Query.Window.Size));
        var trackAdvice = await AdviseTrackingAsync(query.Grid, rows, session);
        var advice = await new IndexAdvisor(query, environment, session).AdviseAsync(
            await QueryPlan.OfAsync(plain, session), rows.Matching);
        return new(window.Strategy, window.Statement, plan, advice) { Reused = session.Context.Trace.Reused, TrackAdvice = trackAdvice };
    }

    private static async Task<string?> AdviseTrackingAsync(Grid grid, OrderedRows rows, Session session)
    {
        if (grid.Table.Log is not null || ChangeLogFormat.WhyUntrackable(grid.Table) is not null || rows.Facts.HasCustomSql)
        {
            return null;
        }

        var scan = await QueryPlan.OfAsync(rows.Matching with { Sql = "SELECT " + rows.Matching.Sql }, session);
        var hint = grid.Table.Query is null ? $"Run: gridapi track {grid.Name}" : "Call AddGridChangeLog in a migration.";
        return scan.Cost < CostWorthTracking
            ? null
            : $"After any write, counts, jumps, totals and facets read these rows again. A change log avoids that. {hint}";
    }
}
