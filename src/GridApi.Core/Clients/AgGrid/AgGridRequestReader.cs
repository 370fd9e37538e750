using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Reads the requests of AG Grid's infinite and server-side row models.</summary>
internal static class AgGridRequestReader
{
    private static readonly AgGridDialect Dialect = new();

    public static ClientRequest Read(InputValue body, Grid grid)
    {
        var columns = new AgGridGroupReader(body, grid, Dialect);
        var treeLevel = ClientTree.Read(body, grid, columns.Groups);
        if (treeLevel is not null)
        {
            treeLevel = treeLevel with { KeepsDescendants = body["excludeChildrenWhenTreeDataFiltering"].OptionalBoolean() is not true };
        }

        var start = body["startRow"];
        var end = body["endRow"];
        var window = end.IsNull
            ? ClientWindow.All(WindowReader.Position(start, min: 0) ?? 0, end.Path, grid.Limits)
            : new(WindowReader.Range(start, end));
        var sort = ClientSort.Read(body["sortModel"], "colId");
        sort = treeLevel is null ? columns.Resolve(sort) : sort;
        return ClientRequest.Read(body, grid, Dialect, columns.FilterModel, sort, window).With(columns.Groups, treeLevel);
    }
}
