using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Reads AG Grid's two filter models: the map from column to filter, and the advanced filter's tree.</summary>
internal sealed class AgGridDialect : IDialect
{
    /// <summary>What the grid calls the column that it adds for tree data.</summary>
    public const string TreeColumn = "ag-Grid-AutoColumn";

    private static readonly string[] FilterTypes =
        ["text", "number", "bigint", "date", "set", "multi", "boolean", "object", "dateString", "dateTime", "dateTimeString"];

    public string Name => "ag-grid";

    public bool Matches(InputValue filter, DialectContext context)
    {
        if (IsAdvanced(filter))
        {
            return true;
        }

        if (!filter.IsObject)
        {
            return false;
        }

        var columns = filter.Members().Where(member => !member.Value.IsNull).ToList();
        return columns.Count > 0
            && columns.TrueForAll(column => column.Value["filterType"].IsString || IsHandWritten(column.Name, column.Value, context));
    }

    public Filter? Read(InputValue filter, DialectContext context)
    {
        if (filter.IsNull)
        {
            return null;
        }

        if (IsAdvanced(filter))
        {
            return ReadAdvanced(filter, context);
        }

        var columns = filter.Members().Select(member => ReadColumn(new(member.Name, member.Value.Path), member.Value, null, context));
        return ClientColumn.Join(filter.Path, Junction.And, columns);
    }

    private static bool IsAdvanced(InputValue filter) => filter["filterType"].IsString;

    /// <summary>Whether it is a column's model without the <c>filterType</c> that the grid itself always sends.</summary>
    private static bool IsHandWritten(string name, InputValue model, DialectContext context) =>
        context.Grid.Fields.Find(name) is not null && !context.Grid.NamedLeaves.ContainsKey(name)
        && (AgGridCondition.IsType(model["type"]) || (model["operator"].IsString && IsCombined(model)));

    private static bool IsCombined(InputValue model) => model.Has("conditions") || model.Has("condition1") || model.Has("operator");

    private static Filter? ReadAdvanced(InputValue node, DialectContext context)
    {
        if (!node.IsObject)
        {
            throw node.Expected("a join or a condition");
        }

        var isJoin = node["filterType"].IsString && InputValue.SameName(node["filterType"].AsString(), "join");
        return isJoin
            ? Join(node, node["type"], ItemsOf(node["conditions"]).Select(item => ReadAdvanced(item, context)), context)
            : ReadColumn(FieldName.Read(node["colId"]), node, null, context);
    }

    private static Filter? ReadColumn(FieldName name, InputValue model, string? outerType, DialectContext context)
    {
        var column = new ClientColumn(name, context.Find(name), model.Path, model["type"]);
        if (model.IsNull)
        {
            return context.Drop(model.Path, "It is not in use.");
        }

        if (!model.IsObject)
        {
            throw model.Expected("a column's filter");
        }

        var typeInput = model["filterType"];
        var filterType = typeInput.IsNull ? outerType : typeInput.AsChoice("filter type", FilterTypes);
        if (filterType is "multi")
        {
            var slots = model["filterModels"].Items().Select(slot => ReadColumn(name, slot, null, context));
            return Join(model, default, slots, context);
        }

        if (filterType is "set")
        {
            return new AgGridSet(column).Read(model["values"]);
        }

        if (IsCombined(model))
        {
            // Some versions send both forms, and only the list can hold more than two.
            var conditions = model["conditions"].IsNull
                ? new[] { model["condition1"], model["condition2"] }.Where(condition => !condition.IsNull)
                : model["conditions"].Items();
            return Join(model, model["operator"], conditions.Select(item => ReadColumn(name, item, filterType, context)), context);
        }

        return ClientColumn.AsOneCondition(new AgGridCondition(column, filterType).Read(model))
            ?? context.Drop(model.Path, "It has no value.");
    }

    private static Filter? Join(InputValue node, InputValue logic, IEnumerable<Filter?> items, DialectContext context) =>
        ClientColumn.Join(node.Path, !logic.IsNull && logic.AsOperator("AND", "OR") == "OR" ? Junction.Or : Junction.And, items)
        ?? context.Drop(node.Path, "The group has no conditions.");

    private static IEnumerable<InputValue> ItemsOf(InputValue list) => list.IsNull ? [] : list.Items();
}
