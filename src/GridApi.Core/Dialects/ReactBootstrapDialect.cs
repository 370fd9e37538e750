using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads react-bootstrap-data-grid's <c>tableFilterState</c>, which has an entry for every column.</summary>
internal sealed class ReactBootstrapDialect : IDialect
{
    private static readonly string[] Schemes =
    [
        "contains", "startsWith", "endsWith", "equals", "greaterThan", "lessThan", "greaterOrEqual", "lessOrEqual",
        "startFrom", "endAt", "between",
    ];

    public string Name => "react-bootstrap";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter.IsObject && filter.Members().Any() && filter.Members().All(member => member.Value["scheme"].IsString);

    public Filter? Read(InputValue filter, DialectContext context) => filter.IsNull ? null : ClientColumn.Join(
        filter.Path,
        Junction.And,
        filter.Members().Select(member => ReadEntry(new(member.Name, member.Value.Path), member.Value, context)));

    private static Filter? ReadEntry(FieldName name, InputValue entry, DialectContext context)
    {
        entry.AllowOnly("type", "scheme", "enabled", "searchString", "numValue", "startDate", "endDate");

        // The grid sends its own columns too, such as one of buttons, so only an enabled entry must name a field.
        if (entry["enabled"].OptionalBoolean() is false)
        {
            return context.Drop(entry.Path, "It is not enabled.");
        }

        if (!entry["type"].IsNull)
        {
            entry["type"].AsChoice("type", "string", "number", "date", "datetime");
        }

        return ClientColumn.AsOneCondition(ReadCondition(new(name, context.Find(name), entry.Path, entry["scheme"]), entry))
            ?? context.Drop(entry.Path, "It has no value.");
    }

    private static Filter? ReadCondition(ClientColumn column, InputValue entry)
    {
        Filter? Text(Op op) => Filled(entry["searchString"]) is { } text
            ? column.Match(op, text.AsScalarText(), text.Path) with { IgnoreCase = false, IgnoreAccents = false }
            : null;
        Filter? Number(Op op) => Filled(entry["numValue"]) is { } number ? column.CompareNumber(op, number) : null;
        Filter? Time(Op op, string member) => Filled(entry[member]) is { } time ? ClientTime.Millisecond(column, time).Compare(op) : null;

        return column.Operator.AsChoice("scheme", Schemes) switch
        {
            "contains" => Text(Op.Contains),
            "startsWith" => Text(Op.StartsWith),
            "endsWith" => Text(Op.EndsWith),
            "equals" => Number(Op.Eq),
            "greaterThan" => Number(Op.Gt),
            "lessThan" => Number(Op.Lt),
            "greaterOrEqual" => Number(Op.Ge),
            "lessOrEqual" => Number(Op.Le),
            "startFrom" => Time(Op.Ge, "startDate"),
            "endAt" => Time(Op.Le, "endDate"),
            _ => (Time(Op.Ge, "startDate"), Time(Op.Le, "endDate")) is ({ } from, { } to) ? column.All(from, to) : null,
        };
    }

    private static InputValue? Filled(InputValue value) => ClientColumn.IsUnfilled(value) ? null : value;
}
