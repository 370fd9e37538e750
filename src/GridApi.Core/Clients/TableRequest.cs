using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients;

/// <summary>The request of a table with a pager, which needs a row count with every page.</summary>
/// <param name="Query">What to run.</param>
/// <param name="Unfiltered">The same without the table's own filters, or null where it has none.</param>
internal sealed record TableRequest(Query Query, Query? Unfiltered)
{
    /// <summary>Builds the query from the table's filters, sort and window, and from GridApi's own members in the same body.</summary>
    public static TableRequest Read(
        InputValue body, Grid grid, Func<DialectContext, Filter?> readFilters, ClientSort sort, ClientWindow window)
    {
        RequireObject(body);
        var context = QueryReader.ReadContext(body, grid);
        var filters = readFilters(context);
        var selection = QueryReader.ReadSelection(body, context, window.Window);

        // A pager treats any count as exact, so it gets an estimate only where the request asks for 'estimated' or 'none'.
        selection = selection with { Count = selection.Count is CountMode.Auto or CountMode.Exact ? CountMode.Exact : CountMode.Estimated };
        var query = selection with
        {
            Filter = ClientColumn.Join(body.Path, Junction.And, [filters, selection.Filter]),
            Sort = sort.Items,
            SortPath = sort.Path,
            HasRowIds = true,
            NeedsAllRows = window.IsAllRows,
        };
        return new(query, filters is null ? null : selection);
    }

    public static void RequireObject(InputValue body)
    {
        if (!body.IsNull && !body.IsObject)
        {
            throw body.Expected("the table's request, an object");
        }
    }
}
