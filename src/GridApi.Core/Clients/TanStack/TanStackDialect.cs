using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.TanStack;

/// <summary>Reads the filters in the state of TanStack Table or Material React Table, or its <c>columnFilters</c> alone.</summary>
internal sealed class TanStackDialect : IDialect
{
    public string Name => "tanstack";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter.HasItem(item => item["id"].IsString && item.Has("value") && !item.Has("field"))
        || (filter["columnFilters"].IsArray && !context.Grid.NamedLeaves.ContainsKey("columnFilters"))
        || (filter["globalFilter"].IsString && !filter.Has("filters") && !context.Grid.NamedLeaves.ContainsKey("globalFilter"));

    public Filter? Read(InputValue filter, DialectContext context)
    {
        if (!filter.IsArray && !filter.Has("columnFilters") && !filter.Has("globalFilter"))
        {
            throw filter.Expected("a list of column filters, or a state with columnFilters or globalFilter");
        }

        return ReadState(filter, context);
    }

    /// <summary>Reads a table's state, and ignores its members that are not about filters.</summary>
    public static Filter? ReadState(InputValue state, DialectContext context)
    {
        var items = state.IsArray ? state : state["columnFilters"];
        var functions = state["columnFilterFns"];
        if (!functions.IsNull && !functions.IsObject)
        {
            throw functions.Expected("an object with a filter function's name for each column");
        }

        var columns = items.OptionalItems().Select(item => ReadItem(item, functions, context));
        return ClientColumn.Join(items.Path, Junction.And, [.. columns, ReadGlobal(state, context)]);
    }

    private static Filter? ReadItem(InputValue item, InputValue functions, DialectContext context)
    {
        if (!item.IsObject)
        {
            throw item.Expected("a column filter: an object with id and value");
        }

        // Applications put the function in the item under either name.
        item.AllowOnly("id", "value", "filterFn", "mode");
        var name = FieldName.Read(item["id"]);
        var function = new[] { item["filterFn"], item["mode"] }.FirstOrDefault(named => !named.IsNull, functions[name.Text]);
        var column = ClientCell.FindColumn(name, item.Path, function, context);
        return new TanStackCondition(column, context).Read(item["value"]) ?? context.Drop(item.Path, "It has no value.");
    }

    private static Filter? ReadGlobal(InputValue state, DialectContext context)
    {
        var text = state["globalFilter"];
        if (text.IsBlank())
        {
            return null;
        }

        var function = TanStackTextFunction.Read(state["globalFilterFn"]);
        return ClientSearch.Of(state["globalFilterFields"], context).Match(function.Op, function.Prepare(text), function.Rules);
    }
}
