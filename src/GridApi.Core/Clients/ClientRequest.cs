using GridApi.Core.Dialects.Columns;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients;

/// <summary>A browser grid's own request, translated to a query.</summary>
/// <param name="Query">What to run.</param>
/// <param name="WantsAllRows">Whether the grid treats the reply as all of the rows, so that a truncated one would mislead it.</param>
internal sealed record ClientRequest(Query Query, bool WantsAllRows)
{
    /// <summary>Whether to leave out the row count, which the grid would mistake for the count of the top level.</summary>
    public bool OmitsCount { get; init; }

    /// <summary>Builds the query from the grid's filter, sort and window, and from GridApi's own members in the same body.</summary>
    public static ClientRequest Read(
        InputValue body, Grid grid, IDialect dialect, InputValue filterModel, ClientSort sort, ClientWindow window)
    {
        if (!body.IsNull && !body.IsObject)
        {
            throw body.Expected("the grid's request, an object");
        }

        // The member is only validated here: ungrouped rows are the same with lazy loading and without.
        body["lazyLoading"].OptionalBoolean();
        var context = QueryReader.ReadContext(body, grid);
        var model = dialect.Read(filterModel, context);
        var query = QueryReader.ReadSelection(body, context, window.Window);
        return new(
            query with
            {
                Filter = ClientColumn.Join(filterModel.Path, Junction.And, [model, query.Filter]),
                Sort = sort.Items,
                SortPath = sort.Path,
                HasRowIds = true,
            },
            window.IsAllRows);
    }

    public Query ToQuery() => Query with { NeedsAllRows = WantsAllRows, OmitsCount = OmitsCount };

    /// <summary>
    /// Adds grouping or a tree level. Groups are counted before the first is written, so the group query itself rejects a list that
    /// does not fit the window.
    /// </summary>
    public ClientRequest With(GroupQuery? groups, TreeLevel? level)
    {
        if (groups is null && level is null)
        {
            return this;
        }

        return this with
        {
            Query = Query with { Groups = groups is null ? null : groups with { NeedsAllGroups = WantsAllRows }, Level = level },
            WantsAllRows = WantsAllRows && groups is not { ListsGroups: true },
        };
    }

    /// <summary>Rejects group keys in a request that groups by nothing. Flat rows would look like a valid answer, and be wrong.</summary>
    public static void RejectStrayKeys(InputValue keys, GroupQuery? groups)
    {
        if (groups is not { By.Count: > 0 } && GroupReader.ItemsOf(keys) is [var first, ..])
        {
            throw first.Invalid("There is no field to group by. Send one for each key, or no keys.");
        }
    }
}

/// <summary>The rows that a grid asks for.</summary>
internal sealed record ClientWindow(Window Window, bool IsAllRows = false)
{
    public static ClientWindow All(long start, InputPath path, Limits limits) => new(new(start, limits.WindowRows, path), IsAllRows: true);
}
