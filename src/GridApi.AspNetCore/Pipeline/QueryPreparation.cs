using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Saved;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>Prepares a query for binding: saved filters replace their references, and the application's query steps run.</summary>
internal static class QueryPreparation
{
    public static async ValueTask<Query> RunAsync(Query query, Grid grid, RequestContext context)
    {
        if (SavedFilterExpander.IsNeeded(query.Filter))
        {
            query = query with { Filter = await new FilterLibrary(context).ExpandAsync(query.Filter, grid, ownId: null) };
        }

        var services = context.Transport.Services;
        query = await QuerySteps.RunAsync(query, grid, services, context.Cancellation);
        return AppVariables.For(grid, services) is { } variables ? query with { AppVariables = variables } : query;
    }
}
