using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads a request for every matching row. Its <c>format</c> is left to the caller, who knows the formats.</summary>
internal static class ExportReader
{
    private static readonly string[] Members =
    [
        "format", .. QueryReader.SelectionMembersWith("sort", "fields", "count"),
        "keys", "exceptKeys", "labels", "filterModel", "visibleFields", "groupBy", "aggregates", "having", "delimiter",
    ];

    private static readonly string[] LevelMembers = ["groupKeys", "pivotBy", "parent"];

    public static Query Read(InputValue body, Grid grid)
    {
        Reject(body, WindowReader.Members, "An export has no window: it holds every row that matches. Remove this, or narrow the filter.");
        Reject(body, LevelMembers, "An export holds rows or groups, not one level or a pivot. Remove this, and filter or group instead.");
        if (!body.IsNull)
        {
            body.AllowOnly(Members);
        }

        var groups = GroupReader.Read(body, grid);
        if (groups is not null && !body["fields"].IsNull)
        {
            throw body["fields"].Invalid("An export of groups holds their keys, counts and aggregates. Remove this.");
        }

        var sort = body["sort"];
        var query = QueryReader.ReadSelectionWithFilterModel(body, QueryReader.ReadContext(body, grid));
        return query with
        {
            Sort = ReadSort(sort),
            SortPath = sort.Path,
            Groups = groups,
            Selection = KeySelection.Read(body["keys"], body["exceptKeys"], grid.Key.Count),
        };
    }

    public static InputValue ToBody(IEnumerable<KeyValuePair<string, string>> parameters, Limits limits) =>
        UrlQueryReader.ToBody(parameters.Select(BlankKeysAsEmptyList), limits);

    // AG Grid's and MUI's sort models say 'sort' where a query's items say 'direction'.
    private static IReadOnlyList<SortItem> ReadSort(InputValue sort) =>
        sort.IsArray && sort.Items().FirstOrDefault() is { IsObject: true } first && first.Has("sort")
            ? ClientSort.Read(sort, first.Has("colId") ? "colId" : "field").Items
            : SortReader.Read(sort);

    // A blank parameter otherwise counts as absent, and a link with no row selected would export everything.
    private static KeyValuePair<string, string> BlankKeysAsEmptyList(KeyValuePair<string, string> parameter)
    {
        var isBlankKeys = InputValue.SameName(parameter.Key, "keys") && string.IsNullOrWhiteSpace(parameter.Value);
        return isBlankKeys ? new(parameter.Key, "[]") : parameter;
    }

    private static void Reject(InputValue body, string[] members, string message)
    {
        if (members.FirstOrDefault(body.Has) is { } name)
        {
            throw body[name].Invalid(message);
        }
    }
}
