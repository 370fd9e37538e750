using System.Text.Json;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.TanStack;

/// <summary>Reads the state of TanStack Table, or of a table that builds on it.</summary>
internal static class TanStackRequestReader
{
    private const int DefaultPageSize = 10;

    public static Query Read(InputValue body, Grid grid)
    {
        var sorting = body["sorting"];
        var sort = new ClientSort([.. sorting.OptionalItems().Select(ReadSortItem)], sorting.Path);
        var window = ReadWindow(body["pagination"], grid.Limits);
        return TableRequest.Read(body, grid, context => TanStackDialect.ReadState(body, context), sort, window).Query;
    }

    private static SortItem ReadSortItem(InputValue item) => new(FieldName.Read(item["id"]), item["desc"].OptionalBoolean() ?? false);

    private static ClientWindow ReadWindow(InputValue pagination, Limits limits)
    {
        if (!pagination.IsNull && !pagination.IsObject)
        {
            throw pagination.Expected("an object with pageIndex and pageSize");
        }

        // A page size of Infinity shows all rows, and JSON turns it into null.
        var size = pagination["pageSize"];
        if (size.Kind is JsonValueKind.Null)
        {
            return ClientWindow.All(0, size.Path, limits);
        }

        size = size.IsMissing ? InputValue.Of(Math.Min(DefaultPageSize, limits.WindowRows), size.Path) : size;
        return new(WindowReader.Page(pagination["pageIndex"], firstPage: 0, size, limits));
    }
}
