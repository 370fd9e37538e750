using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.Mui;

/// <summary>Reads the parameters of MUI's <c>getRows</c> and <c>onFetchRows</c>, and the R package muiDataGrid's form of them.</summary>
internal static class MuiRequestReader
{
    private const int AllRowsPageSize = -1;

    // The 'end' that the grid computes for a page size of -1.
    private const int AllRowsEnd = -2;

    private static readonly MuiDialect Dialect = new();

    public static ClientRequest Read(InputValue body, Grid grid)
    {
        var (filterModel, groups) = MuiGroupFilters.Split(Model(body, "filter"), MuiGroupReader.Read(body, grid), body, grid, Dialect);
        var keys = body["groupKeys"];
        var level = ClientTree.Read(body, grid, groups);

        // Without lazy loading, a request for children repeats the top level's range, yet the grid expects all of the children.
        var wantsAllChildren = GroupReader.ItemsOf(keys).Count > 0 && body["lazyLoading"].OptionalBoolean() is not true;
        var window = wantsAllChildren ? ClientWindow.All(0, keys.Path, grid.Limits) : ReadWindow(body, grid.Limits);
        var sort = MuiGroupReader.Resolve(ClientSort.Read(Model(body, "sort"), "field"), groups);
        var request = ClientRequest.Read(body, grid, Dialect, MuiGroupReader.Resolve(filterModel, groups), sort, window);
        return request.With(groups, level) with { OmitsCount = wantsAllChildren };
    }

    private static InputValue Model(InputValue body, string name) =>
        body[$"{name}Model"].IsNull && body.Has($"{name}_model") ? body[$"{name}_model"] : body[$"{name}Model"];

    // A range wins over the page, which stays 0 while lazy loading moves the range.
    private static ClientWindow ReadWindow(InputValue body, Limits limits)
    {
        var (start, end) = body["start"].IsNull && body["end"].IsNull
            ? (body["firstRowToRender"], body["lastRowToRender"])
            : (body["start"], body["end"]);
        var first = WindowReader.Position(start, min: 0);
        if (!end.IsNull)
        {
            return end.AsInteger() == AllRowsEnd && first is null or 0
                ? ClientWindow.All(0, end.Path, limits)
                : new(Inclusive(first ?? 0, end));
        }

        var model = Model(body, "pagination");
        if (!model.IsNull && !model.IsObject)
        {
            throw model.Expected("an object with page and pageSize");
        }

        var paging = model.IsNull ? body : model;
        var size = paging["pageSize"];
        if (size.OptionalInteger() == AllRowsPageSize)
        {
            return ClientWindow.All(first ?? 0, size.Path, limits);
        }

        var page = WindowReader.Page(paging["page"], firstPage: 0, size, limits);
        return new(page with { Start = first ?? page.Start });
    }

    private static Window Inclusive(long first, InputValue end) =>
        new(first, WindowReader.Position(end, min: first - 1)!.Value - first + 1, end.Path);
}
