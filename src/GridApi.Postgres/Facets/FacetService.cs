using GridApi.Core.Facets;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Facets;

/// <summary>Answers requests for facets, all from one snapshot.</summary>
internal sealed class FacetService(Database database)
{
    /// <summary>Writes each facet as a member named after its field. The caller writes what encloses them.</summary>
    public Task WriteAsync(BoundFacets request, IRowOutput output, QueryContext context)
    {
        var grid = request.Grid;
        var environment = database.EnvironmentFor(context);
        return database.RunAsync(
            grid.Limits.Timeout(),
            async session =>
            {
                session.Within(grid.Limits).HoldSnapshot();
                foreach (var facet in request.Facets)
                {
                    using var writer = new FacetWriter(facet, new(facet, grid, environment), session, output);
                    await writer.WriteAsync(request.Query.TimeZone, request.Query.WeekStart);
                }

                return request.Facets.Count;
            },
            context);
    }
}
