using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.DataTables;

/// <summary>Reads SearchBuilder's criteria, or all the searches in a request of DataTables.</summary>
internal sealed class DataTablesDialect : IDialect
{
    public string Name => "datatables";

    public bool Matches(InputValue filter, DialectContext context) =>
        (filter["criteria"].IsArray && (filter.Has("logic") || !context.Grid.NamedLeaves.ContainsKey("criteria")))
        || (filter["columns"].IsArray && filter["search"].IsObject)
        || filter["searchBuilder"].IsObject;

    public Filter? Read(InputValue filter, DialectContext context) =>
        filter.Has("columns") || filter.Has("search") || filter.Has("searchBuilder")
            ? new DataTablesSearches(DataTablesColumn.ReadAll(filter["columns"], fields: null, context.Grid), context).Read(filter)
            : new SearchBuilderReader([], context).Read(filter);
}
