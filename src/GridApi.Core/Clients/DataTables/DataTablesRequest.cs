using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.DataTables;

/// <summary>A request of DataTables' server-side processing.</summary>
/// <param name="Draw">The counter that the reply repeats.</param>
/// <param name="Columns">The table's columns, which say what shape a row must have.</param>
/// <param name="Query">What to run.</param>
/// <param name="Total">Counts the rows before the table's own searches. It is null where there are none.</param>
internal sealed record DataTablesRequest(long Draw, IReadOnlyList<DataTablesColumn> Columns, Query Query, Query? Total)
{
    private const int DefaultLength = 10;
    private const int AllRows = -1;

    /// <summary>Whether the table reads its cells by index, and so needs each row as an array.</summary>
    public bool NeedsArrays => Columns.Any(column => column.Index is not null) && Columns.All(column => column.Steps.Count == 0);

    public static DataTablesRequest Read(InputValue body, Grid grid)
    {
        TableRequest.RequireObject(body);
        var columns = DataTablesColumn.ReadAll(body["columns"], QueryReader.ReadNames(body["fields"]), grid);
        var order = body["order"];
        var sort = new ClientSort([.. order.OptionalItems().Select(item => ReadOrder(item, columns)).OfType<SortItem>()], order.Path);

        // DataTables' 'search' is an object, so it is kept from the reader of a query's 'search', which is text.
        var others = body.IsNull ? [] : body.Members().Where(member => !InputValue.SameName(member.Name, "search"));
        var (query, unfiltered) = TableRequest.Read(
            InputValue.ObjectOf(others, body.Path),
            grid,
            context => new DataTablesSearches(columns, context).Read(body),
            sort,
            ReadWindow(body, grid.Limits));
        return new(
            body["draw"].OptionalInteger() ?? 0,
            columns,
            query with { Fields = query.Fields ?? FieldsWithPaths(columns, grid) },
            unfiltered is null ? null : unfiltered with { Window = query.Window with { Start = 0, Size = 0 } });
    }

    // A table is ordered by its first column until the user chooses another, even where that column shows no field.
    private static SortItem? ReadOrder(InputValue item, List<DataTablesColumn> columns)
    {
        var column = DataTablesColumn.At(item["column"], columns);
        var descends = !item["dir"].IsBlank() && item["dir"].AsChoice("direction", "asc", "desc") == "desc";
        return column.Field is null ? null : new(column.Name!, descends);
    }

    private static ClientWindow ReadWindow(InputValue body, Limits limits)
    {
        var start = WindowReader.Position(body["start"], min: 0) ?? 0;
        var length = body["length"];
        return length.OptionalInteger() switch
        {
            AllRows => ClientWindow.All(start, length.Path, limits),
            null => new(new(start, Math.Min(DefaultLength, limits.WindowRows), length.Path)),
            _ => new(WindowReader.Sized(start, length, limits)),
        };
    }

    /// <summary>All fields, and the paths that columns show. It is null where no column shows a path.</summary>
    private static List<FieldName>? FieldsWithPaths(List<DataTablesColumn> columns, Grid grid)
    {
        var paths = columns.FindAll(column => column.Field is { } field && grid.Fields.Find(field.Name) is null);
        if (paths is not [var first, ..])
        {
            return null;
        }

        return [.. grid.Fields.Select(field => new FieldName(field.Name, first.Input.Path)), .. paths.Select(column => column.Name!)];
    }
}
