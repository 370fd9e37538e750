using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads a request for the position of one row, by its key, in a query's order.</summary>
internal static class LocateReader
{
    private static readonly string[] Members =
        ["key", "filter", "dialect", "search", "searchFields", "sort", "timeZone", "weekStart", "staleSeconds", "filterModel", "visibleFields"];

    public static Query Read(InputValue body, Grid grid)
    {
        if (!body.IsNull)
        {
            body.AllowOnly(Members);
        }

        var key = body["key"];
        if (key.IsNull)
        {
            throw key.Expected("the key of the row to find");
        }

        var sort = body["sort"];
        var context = QueryReader.ReadContext(body, grid);
        var query = QueryReader.ReadSelection(body, context, new(0, 0, InputPath.Root));
        var model = FilterReader.Read(body["filterModel"], dialect: default, context);
        return query with
        {
            Filter = ClientColumn.Join(body["filterModel"].Path, Junction.And, [model, query.Filter]),
            Sort = SortReader.Read(sort),
            SortPath = sort.Path,
            Fields = [],
            LocatedKey = key,
        };
    }
}
