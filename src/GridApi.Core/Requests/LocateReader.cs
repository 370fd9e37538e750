using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads a request for the position of one row, by its key, in a query's order.</summary>
internal static class LocateReader
{
    private static readonly string[] Members = ["key", .. QueryReader.SelectionMembersWith("sort"), "filterModel", "visibleFields"];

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
        var query = QueryReader.ReadSelectionWithFilterModel(body, QueryReader.ReadContext(body, grid));
        return query with
        {
            Sort = SortReader.Read(sort),
            SortPath = sort.Path,
            Fields = [],
            LocatedKey = key,
        };
    }
}
