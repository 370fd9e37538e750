using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.Prime;

/// <summary>Reads the <c>filters</c> of a PrimeNG, PrimeReact or PrimeVue table.</summary>
internal sealed class PrimeDialect : IDialect
{
    private const string Global = "global";

    public string Name => "prime";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter.IsObject && filter.Members().Any(member =>
            HasMatchMode(member.Value) || member.Value.HasItem(HasMatchMode) || member.Value["constraints"].IsArray);

    public Filter? Read(InputValue filter, DialectContext context) => ReadFilters(filter, new(default, filter.Path), context);

    /// <summary>Reads the filters of a lazy-load event.</summary>
    public static Filter? ReadEvent(InputValue body, DialectContext context)
    {
        var filters = body["filters"];
        var searched = body["globalFilterFields"];

        // PrimeNG repeats the text of filters.global in globalFilter. PrimeReact has a prop of that name, which stands alone.
        var text = body["globalFilter"];
        var standsAlone = !PrimeCondition.IsUnfilled(text) && PrimeCondition.IsUnfilled(filters[Global]["value"]);
        var search = standsAlone ? ClientSearch.Of(searched, context).Match(Op.Contains, text, PrimeCondition.TextRules) : null;
        return ClientColumn.Join(filters.Path, Junction.And, [ReadFilters(filters, searched, context), search]);
    }

    private static bool HasMatchMode(InputValue constraint) => constraint["matchMode"].IsString;

    private static Filter? ReadFilters(InputValue filters, InputValue searched, DialectContext context)
    {
        if (filters.IsNull)
        {
            return null;
        }

        return ClientColumn.Join(filters.Path, Junction.And, filters.Members().Select(member =>
        {
            var (constraints, junction) = ReadConstraints(member.Value);
            var name = new FieldName(member.Name, member.Value.Path);
            var conditions = constraints.Select(constraint => ReadConstraint(name, constraint, junction, searched, context));
            return ClientColumn.Join(member.Value.Path, junction, conditions);
        }));
    }

    /// <summary>A field's filter is one constraint from a filter row, PrimeNG's list of them, or PrimeReact's group.</summary>
    private static (List<InputValue> Constraints, Junction Junction) ReadConstraints(InputValue filter)
    {
        if (filter.Has("constraints"))
        {
            return ([.. filter["constraints"].OptionalItems()], DialectGroups.ReadJunction(filter["operator"], "operator"));
        }

        if (filter.IsArray || filter.IsNull)
        {
            List<InputValue> items = [.. filter.OptionalItems()];
            return (items, items is [var first, ..] ? DialectGroups.ReadJunction(first["operator"], "operator") : Junction.And);
        }

        return ([filter], Junction.And);
    }

    private static Filter? ReadConstraint(
        FieldName name, InputValue constraint, Junction junction, InputValue searched, DialectContext context)
    {
        // The table sends every filterable column, even one that is not a field. So a name is checked only once it has a value.
        constraint.AllowOnly("value", "matchMode", "operator", "applyFilter");
        var value = constraint["value"];
        if (PrimeCondition.IsUnfilled(value))
        {
            return context.Drop(constraint.Path, "It has no value.");
        }

        var condition = new PrimeCondition(constraint["matchMode"], value, context);
        if (condition.PassesAll)
        {
            return junction is Junction.Or
                ? context.Constant(constraint.Path, matchesAll: true)
                : context.Drop(constraint.Path, "Its list is empty, or lacks an end.");
        }

        return name.Text == Global
            ? condition.OnAny(ClientSearch.Of(searched, context))
            : ClientColumn.AsOneCondition(condition.On(ClientCell.FindColumn(name, constraint.Path, constraint["matchMode"], context)));
    }
}
