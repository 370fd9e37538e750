using GridApi.Core.Facets;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Facets;

/// <summary>Answers requests for facets, all from one snapshot.</summary>
internal sealed class FacetService(CachedDatabase database)
{
    /// <summary>Writes each facet as a member named after its field. The caller writes what encloses them.</summary>
    public Task WriteAsync(BoundFacets request, IRowOutput output, QueryContext context) =>
        database.RunAsync(request.Grid, request.Query, context, async cache =>
        {
            cache.Session.Within(request.Grid.Limits).HoldSnapshot(StatementFacts.None.WithTable(request.Grid.Table));
            foreach (var facet in request.Facets)
            {
                using var writer = new FacetWriter(facet, new(facet, request.Grid, cache.Environment), cache, output);
                await writer.WriteAsync(request.Query.TimeZone, request.Query.WeekStart);
            }

            return request.Facets.Count;
        });
}
