using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Problems;
using GridApi.AspNetCore.Requests;
using GridApi.AspNetCore.SavedFilters;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Saved;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Controllers;

/// <summary>
/// The routes under <c>/api/v1/grids</c>. Their actions take no parameters: MVC's model binding would consume the body of a
/// <c>curl -d</c> as a form, and would bring the host application's JSON options with it.
/// </summary>
[Route("api/v1/grids")]
[ProblemFilter]
[ApiExplorerSettings(GroupName = "v1")]
internal abstract class GridControllerBase(NameIndex<Grid> grids) : ControllerBase
{
    protected NameIndex<Grid> Grids => grids;

    protected Grid FindGrid()
    {
        var name = RequestUrl.Segment(HttpContext, "grid");
        return grids.Find(name) ?? throw (HttpContext.RequestServices.GetRequiredService<RequestAccess>().Exists(name)
            ? new RequestException(ErrorCode.Forbidden, $"No role of yours may read the grid {Wording.Quote(name)}. Ask for one that may.")
            : new RequestException(ErrorCode.NotFound, Wording.Unknown("grid", name, grids.Names)));
    }

    /// <summary>Puts saved filters in the place of their references. Binding refuses a query that still has one.</summary>
    protected async ValueTask<Query> ExpandAsync(Query query, Grid grid)
    {
        if (!Expansion.IsNeeded(query.Filter))
        {
            return query;
        }

        var library = HttpContext.RequestServices.GetRequiredService<FilterLibrary>();
        return query with { Filter = await library.ExpandAsync(query.Filter, grid, ownId: null, HttpContext.RequestAborted) };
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
