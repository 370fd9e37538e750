using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>
/// Translates one condition of a text, number or date filter. Without a <c>filterType</c>, the field's type decides which of these it
/// is.
/// </summary>
internal sealed class AgGridCondition(ClientColumn column, string? filterType)
{
    private static readonly string[] Types =
    [
        "contains", "notContains", "startsWith", "endsWith", "equals", "notEqual", "blank", "notBlank", "true", "false",
        "lessThan", "lessThanOrEqual", "greaterThan", "greaterThanOrEqual", "inRange", .. AgGridPresets.Names,
    ];

    private bool IsText => filterType is null ? !column.IsNumber && !column.IsDateOrTime : filterType is "text" or "object";

    private bool IsDate => column.IsDateOrTime || filterType is "date" or "dateString" or "dateTime" or "dateTimeString";

    public static bool IsType(InputValue type) => type.IsString && Types.Contains(type.AsString());

    /// <summary>The canonical filter, or null for a condition that lacks a value.</summary>
    public Filter? Read(InputValue model)
    {
        var type = column.Operator.AsOperator(Types);
        var value = model.Has("dateFrom") ? model["dateFrom"] : model["filter"];
        var upper = model.Has("dateTo") ? model["dateTo"] : model["filterTo"];
        return type switch
        {
            "blank" => column.Leaf(Op.IsBlank),
            "notBlank" => column.Leaf(Op.IsNotBlank),
            "true" or "false" => column.Leaf(Op.Eq, InputValue.Of(type == "true", column.Operator.Path)),
            _ when AgGridPresets.Find(type, column) is { } preset => preset,
            _ when ClientColumn.IsUnfilled(value) => null,
            "contains" => Match(Op.Contains, value),
            "notContains" => Match(Op.NotContains, value),
            "startsWith" => Match(Op.StartsWith, value),
            "endsWith" => Match(Op.EndsWith, value),
            "equals" => IsText ? SameText(value) : Compare(Op.Eq, value),
            "notEqual" => IsText ? column.Not(SameText(value)) : column.NotAndNotNull(Compare(Op.Eq, value)),
            "lessThan" => Compare(Op.Lt, value),
            "lessThanOrEqual" => Compare(Op.Le, value),
            "greaterThan" => Compare(Op.Gt, value),
            "greaterThanOrEqual" => Compare(Op.Ge, value),
            _ => ClientColumn.IsUnfilled(upper) ? null : column.All(Compare(Op.Gt, value), Compare(Op.Lt, upper)),
        };
    }

    private LeafFilter Match(Op op, InputValue value) => column.Match(op, value.AsScalarText(), value.Path);

    private LeafFilter SameText(InputValue value) =>
        column.SameText(
            [InputValue.Of(value.AsScalarText(), value.Path)], value, column.Operand is FieldOperand { Field.IgnoresAccents: true });

    private Filter Compare(Op op, InputValue value) =>
        IsDate ? ClientTime.Millisecond(column, value).Compare(op) : column.CompareNumber(op, value);
}
