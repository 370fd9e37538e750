using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Monitoring;
using GridApi.AspNetCore.Problems;
using GridApi.AspNetCore.Recovery;
using GridApi.AspNetCore.Replicas;
using GridApi.AspNetCore.Requests;
using GridApi.AspNetCore.SavedFilters;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Saved;
using GridApi.Postgres.Monitoring;
using GridApi.Postgres.Replicas;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Controllers;

/// <summary>
/// The routes under <c>/api/v1/grids</c>. Their actions take no parameters: MVC's model binding would consume the body of a
/// <c>curl -d</c> as a form, and would bring the host application's JSON options with it.
/// </summary>
[Route("api/v1/grids")]
[ProblemFilter]
[Monitored]
[Admitted]
[ReadsFromStandbys]
[Recovered]
[ApiExplorerSettings(GroupName = "v1")]
internal abstract class GridControllerBase(NameIndex<Grid> grids) : ControllerBase
{
    protected NameIndex<Grid> Grids => grids;

    protected Grid FindGrid()
    {
        var name = RequestUrl.Segment(HttpContext, "grid");
        var access = HttpContext.RequestServices.GetRequiredService<RequestAccess>();
        access.RefuseClosed(name);
        var grid = grids.Find(name) ?? throw (access.Exists(name)
            ? new RequestException(ErrorCode.Forbidden, $"No role of yours may read the grid {Wording.Quote(name)}. Ask for one that may.")
            : new RequestException(ErrorCode.NotFound, Wording.Unknown("grid", name, grids.Names)));
        RequestTrace.Current?.Grid = grid;
        ReadRoute.Current?.MostLag = TimeSpan.FromSeconds(grid.Limits.ReplicaLagSeconds);
        return grid;
    }

    /// <summary>Every route that reads rows puts saved filters in the place of their references here, and runs the host's steps.</summary>
    protected async ValueTask<Query> PrepareAsync(Query query, Grid grid)
    {
        var (services, ct) = (HttpContext.RequestServices, HttpContext.RequestAborted);
        if (Expansion.IsNeeded(query.Filter))
        {
            query = query with { Filter = await services.GetRequiredService<FilterLibrary>().ExpandAsync(query.Filter, grid, null, ct) };
        }

        query = await QuerySteps.RunAsync(query, grid, services, ct);
        return HostVariables.For(grid, services) is { } variables ? query with { HostVariables = variables } : query;
    }

    // A filter that was skipped would look like a filter that matched everything.
    protected void RefuseParameters(string cure)
    {
        if (Request.QueryString.HasValue && RequestUrl.Parameters(Request) is [var first, ..])
        {
            throw RequestException.Invalid(Place.Root[first.Key], $"This route reads no URL parameters. {cure}");
        }
    }
}
