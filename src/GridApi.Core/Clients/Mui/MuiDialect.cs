using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.Mui;

/// <summary>Reads the filter model of MUI X Data Grid, v5 to v9.</summary>
internal sealed class MuiDialect : IDialect
{
    /// <summary>What the grid calls the column that it adds for tree data.</summary>
    public const string TreeColumn = "__tree_data_group__";

    public string Name => "mui";

    public bool Matches(InputValue filter, DialectContext context) =>
        (filter["items"].IsArray && (filter.Json.GetPropertyCount() > 1 || !context.Grid.NamedLeaves.ContainsKey("items")))
        || filter["quickFilterValues"].IsArray;

    public Filter? Read(InputValue filter, DialectContext context)
    {
        if (filter.IsNull)
        {
            return null;
        }

        filter.AllowOnly(
            "items", "logicOperator", "linkOperator", "quickFilterValues", "quickFilterLogicOperator", "quickFilterExcludeHiddenColumns");
        var items = filter["items"];
        List<InputValue> entries = items.IsNull ? [] : [.. items.Items()];
        var isV5 = filter.Has("linkOperator") || entries.Exists(item => item.Has("columnField"));
        var junction = ReadJunction(Either(filter, "logicOperator", "linkOperator"));
        return ClientColumn.Join(filter.Path, Junction.And,
        [
            ClientColumn.Join(items.Path, junction, entries.Select(item => ReadItem(item, isV5, context))),
            new MuiQuickFilter(context, isV5).Read(filter["quickFilterValues"], ReadJunction(filter["quickFilterLogicOperator"])),
        ]);
    }

    private static Filter? ReadItem(InputValue item, bool isV5, DialectContext context)
    {
        if (!item.IsObject)
        {
            throw item.Expected("an item, which is an object");
        }

        var field = Either(item, "field", "columnField");
        if (MuiCondition.IsUnfilled(field))
        {
            // A misspelt member must not be mistaken for an item that the user has yet to fill in.
            if (field.IsMissing && !MuiCondition.IsUnfilled(item["value"]))
            {
                throw field.Expected("a field's name");
            }

            return context.Drop(item.Path, "It names no field.");
        }

        var name = FieldName.Read(field);
        var column = new ClientColumn(name, context.Find(name), item.Path, Either(item, "operator", "operatorValue"));
        return ClientColumn.AsOneCondition(new MuiCondition(column, isV5).Read(item["value"]))
            ?? context.Drop(item.Path, "It has no value.");
    }

    private static InputValue Either(InputValue parent, string name, string nameInV5) =>
        parent[name].IsNull && parent.Has(nameInV5) ? parent[nameInV5] : parent[name];

    public static Junction ReadJunction(InputValue logic) =>
        !logic.IsNull && logic.AsChoice("logic operator", "and", "or") == "or" ? Junction.Or : Junction.And;
}
