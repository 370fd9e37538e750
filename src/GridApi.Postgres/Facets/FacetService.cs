using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Facets;

/// <summary>Answers requests for facets, all from one snapshot.</summary>
internal sealed class FacetService(Database database, TimeProvider clock)
{
    /// <summary>Writes each facet as a member named after its field. The caller writes what encloses them.</summary>
    public Task WriteAsync(Grid grid, Query query, IRowOutput output, CancellationToken ct)
    {
        var facets = FacetBinder.Bind(query, grid, clock.GetUtcNow());
        return database.RunAsync(
            grid.Limits.Timeout(),
            async session =>
            {
                session.Within(grid.Limits).HoldSnapshot();
                foreach (var facet in facets)
                {
                    using var writer = new FacetWriter(facet, new(facet, grid, database.Text), session, output);
                    await writer.WriteAsync(query.TimeZone, query.WeekStart);
                }

                return facets.Count;
            },
            ct);
    }
}
