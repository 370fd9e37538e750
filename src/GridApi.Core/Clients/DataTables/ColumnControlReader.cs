using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.DataTables;

/// <summary>Reads what the ColumnControl extension adds to a column: one search, and a list of chosen values.</summary>
internal static class ColumnControlReader
{
    private static readonly string[] Logic =
    [
        "contains", "notContains", "starts", "ends", "equal", "notEqual", "greater", "greaterOrEqual", "less", "lessOrEqual",
        "empty", "notEmpty",
    ];

    /// <summary>The filters of a <c>columnControl</c> member. The function finds the column's field, given the operator.</summary>
    public static Filter?[] Read(InputValue control, Func<InputValue, ClientCell> cellFor) =>
        [ClientColumn.AsOneCondition(ReadSearch(control["search"], cellFor)), ReadList(control["list"], cellFor)];

    private static Filter? ReadSearch(InputValue search, Func<InputValue, ClientCell> cellFor)
    {
        var value = search["value"];
        var op = search["logic"];
        var logic = op.IsBlank() ? "contains" : op.AsOperator(Logic);
        if (value.IsBlank() && logic is not ("empty" or "notEmpty"))
        {
            return null;
        }

        var cell = cellFor(op);
        var column = cell.Column;
        Filter Equal() => column.IsDateOrTime ? column.Leaf(Op.Eq, value) : cell.EqualTo(value, SmartSearch.TextRules);
        return logic switch
        {
            "empty" => column.Leaf(Op.IsEmpty),
            "notEmpty" => column.Leaf(Op.IsNotEmpty),
            "contains" => cell.Match(Op.Contains, value, SmartSearch.TextRules),
            "notContains" => column.Not(cell.Match(Op.Contains, value, SmartSearch.TextRules)),
            "starts" => cell.Match(Op.StartsWith, value, SmartSearch.TextRules),
            "ends" => cell.Match(Op.EndsWith, value, SmartSearch.TextRules),
            "equal" => Equal(),
            "notEqual" => column.Not(Equal()),
            "greater" => column.CompareNumber(Op.Gt, value),
            "greaterOrEqual" => column.CompareNumber(Op.Ge, value),
            "less" => column.CompareNumber(Op.Lt, value),
            _ => column.CompareNumber(Op.Le, value),
        };
    }

    // The list is an object by position, which a form turns into an array.
    private static Filter? ReadList(InputValue list, Func<InputValue, ClientCell> cellFor)
    {
        List<InputValue> values = [.. list.IsObject ? list.Members().Select(member => member.Value) : list.OptionalItems()];
        return values.Count == 0 ? null : cellFor(list).OneOf(InputValue.ListOf(values, list.Path));
    }
}
