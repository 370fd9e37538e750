using GridApi.Core.Binding;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Explaining;

internal sealed record Explanation(Statement Statement, Plan Plan, IReadOnlyList<Advice> Advice);

/// <summary>Shows how the database would answer a query, and reads no rows.</summary>
internal sealed class Explainer(Database database, TimeProvider clock)
{
    /// <summary>Refuses what the query itself would. Null where the grid keeps its SQL to itself.</summary>
    public async Task<Explanation?> ExplainAsync(Grid grid, Query query, CancellationToken ct)
    {
        var bound = QueryBinder.Bind(query, grid, clock.GetUtcNow());
        var (window, matching) = StatementsOf(bound);
        return !grid.ShowsSql ? null : await database.RunAsync(
            TimeSpan.FromSeconds(grid.Limits.TimeoutSeconds),
            async session =>
            {
                var plan = await Plan.OfAsync(window, session);
                return new Explanation(window, plan, await new IndexAdviser(bound, database.Text, session).AdviseAsync(plan, matching));
            },
            ct);
    }

    /// <summary>The statement that reads the window, and its FROM and WHERE clauses.</summary>
    private (Statement Window, Statement Matching) StatementsOf(BoundQuery bound)
    {
        var rows = new OrderedRows(bound, database.Text);
        return (rows.Select(rows.Columns, new(bound.Query.Window.Start, bound.Query.Window.Size)), rows.Matching);
    }
}
