using GridApi.Core.Binding;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Explaining;

internal sealed record Explanation(string Strategy, Statement Statement, Plan Plan, IReadOnlyList<Advice> Advice);

/// <summary>Shows how the database would answer a query, and reads no rows.</summary>
internal sealed class Explainer(Database database, WindowService windows, TimeProvider clock)
{
    /// <summary>Refuses what the query itself would. Null where the grid keeps its SQL to itself, or it would tell too much.</summary>
    public async Task<Explanation?> ExplainAsync(Grid grid, Query query, CancellationToken ct)
    {
        var bound = QueryBinder.Bind(query, grid, clock.GetUtcNow());
        return !grid.ShowsSql ? null : await windows.ForeseeAsync(
            bound,
            async (session, window) =>
            {
                // Before the advice, whose planner settings last to the end of a transaction.
                var plan = await Plan.OfAsync(window.Statement, session);
                if (!Disclosure.IsSafe(grid, window.Statement, plan))
                {
                    return null;
                }

                // Kept positions would hide the need for an index, so the advice rests on the plain statement.
                var rows = new OrderedRows(bound, database.Text);
                var read = bound.Groups is { Query.ListsGroups: true }
                    ? rows.Matching with { Sql = "SELECT " + rows.Matching.Sql }
                    : rows.Select(rows.Columns, new(query.Window.Start, query.Window.Size));
                var plain = await Plan.OfAsync(read, session);
                var advice = await new IndexAdviser(bound, database.Text, session).AdviseAsync(plain, rows.Matching);
                return new Explanation(window.Strategy, window.Statement, plan, advice);
            },
            ct);
    }
}
