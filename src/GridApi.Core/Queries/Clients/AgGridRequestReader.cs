using GridApi.Core.Dialects.AgGrid;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Queries.Clients;

/// <summary>Reads the requests of AG Grid's infinite and server-side row models.</summary>
internal static class AgGridRequestReader
{
    private static readonly AgGridDialect Dialect = new();

    public static ClientRequest Read(Sent body, Grid grid)
    {
        ClientRequest.RefuseGrouping(body["groupKeys"], body["rowGroupCols"], body["valueCols"], body["pivotCols"], body["pivotMode"]);
        var (start, end) = (body["startRow"], body["endRow"]);
        var window = end.IsNull
            ? ClientWindow.All(WindowReader.Position(start, least: 0) ?? 0, end.Place, grid.Limits)
            : new(WindowReader.Range(start, end));
        return ClientRequest.Read(body, grid, Dialect, body["filterModel"], ClientSort.Read(body["sortModel"], "colId"), window);
    }
}
