using GridApi.Core.Dialects;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.FlutterArtist;

/// <summary>Reads the URL parameters of FlutterArtist's request for a page. Its reply needs an exact count.</summary>
internal static class FlutterArtistQueryReader
{
    private static readonly string[] ClientParameters = ["currentPage", "pageSize", "fieldBasedJSON", FlutterArtistDialect.SearchField];

    public static Query Read(IReadOnlyList<KeyValuePair<string, string>> parameters, Grid grid)
    {
        var input = UrlQueryReader.ToBody(parameters, grid.Limits);

        // This client has parameters of its own for the filter and the search.
        var standardNames = QueryReader.SelectionMembersWith("sort", "fields").Except(["filter", "dialect", "search"]);
        input.AllowOnly([.. ClientParameters, .. standardNames]);
        var standardParameters = parameters.Where(parameter => !ClientParameters.Any(name => InputValue.SameName(parameter.Key, name)));
        var query = UrlQueryReader.Read(standardParameters, grid);
        var context = new DialectContext(grid, query.TimeZone) { SearchFields = query.SearchFields };
        var window = WindowReader.Page(input["currentPage"], firstPage: 1, input["pageSize"], grid.Limits);
        var filter = FilterReader.Read(input["fieldBasedJSON"], InputValue.Of("flutter-artist", InputPath.Root), context);
        var search = SearchFilter.Read(input[FlutterArtistDialect.SearchField], grid.Limits);
        if (window.Size <= 0)
        {
            throw input["pageSize"].Expected("a size of 1 or more");
        }

        return query with
        {
            Filter = filter,
            Dropped = context.Dropped,
            Search = search,
            Window = window,
            Count = CountMode.Exact,
        };
    }
}
