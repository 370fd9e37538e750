using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Queries.Clients;

/// <summary>A browser grid's own request, as a query.</summary>
/// <param name="Query">What to run.</param>
/// <param name="WantsAllRows">Whether the grid takes the reply for all of the rows, so that a window that is full will not do.</param>
internal sealed record ClientRequest(Query Query, bool WantsAllRows)
{
    /// <summary>Adds the members that an application may send beside its grid's own.</summary>
    public static ClientRequest Read(Sent body, Grid grid, IDialect dialect, Sent filterModel, ClientSort sort, ClientWindow window)
    {
        if (!body.IsNull && !body.IsObject)
        {
            throw body.Expected("the grid's request, an object");
        }

        // Ungrouped rows are the same with lazy loading and without.
        body["lazyLoading"].OptionalBoolean();
        var context = QueryReader.ReadContext(body, grid);
        var model = dialect.Read(filterModel, context);
        var query = QueryReader.ReadSelection(body, context, window.Window);
        return new(
            query with
            {
                Filter = ClientColumn.Join(filterModel.Place, Junction.And, [model, query.Filter]),
                Sort = sort.Items,
                SortPlace = sort.Place,
                HasRowIds = true,
            },
            window.IsAllRows);
    }

    /// <summary>Flat rows in answer to these members would look like an answer, and be wrong.</summary>
    public static void RefuseGrouping(params ReadOnlySpan<Sent> members)
    {
        foreach (var member in members)
        {
            if (HoldsAnything(member))
            {
                throw member.Invalid("This route does not group, aggregate or pivot. Turn that off in the grid, or send this empty.");
            }
        }
    }

    private static bool HoldsAnything(Sent member) =>
        member.IsArray ? member.Items().Any()
        : member.IsObject ? member.Members().Any(inner => HoldsAnything(inner.Value))
        : !member.IsNull && member.Kind is not System.Text.Json.JsonValueKind.False;
}

/// <summary>The rows that a grid asks for.</summary>
internal sealed record ClientWindow(Window Window, bool IsAllRows = false)
{
    public static ClientWindow All(long start, Place place, Limits limits) => new(new(start, limits.WindowRows, place), IsAllRows: true);
}

/// <summary>A grid's <c>sortModel</c>.</summary>
internal sealed record ClientSort(IReadOnlyList<SortItem> Items, Place Place)
{
    /// <summary>An entry whose <c>sort</c> is null is a column that is no longer sorted.</summary>
    public static ClientSort Read(Sent model, string fieldMember)
    {
        var sorted = model.IsNull ? [] : model.Items().Where(item => item["sort"] is not { IsNull: true, IsMissing: false });
        return new([.. sorted.Select(item => ReadItem(item, fieldMember))], model.Place);
    }

    private static SortItem ReadItem(Sent item, string fieldMember) => new(
        FieldName.Read(item[fieldMember]),
        Descending: item.Has("sort") && item["sort"].AsChoice("direction", "asc", "desc") == "desc",
        Absolute: !item["type"].IsNull && item["type"].AsChoice("sort type", "default", "absolute") == "absolute");
}
