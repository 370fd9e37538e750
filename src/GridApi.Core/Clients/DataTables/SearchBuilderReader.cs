using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.DataTables;

/// <summary>Reads SearchBuilder's groups and criteria. It ignores accents everywhere, and case except in <c>=</c> and <c>!=</c>.</summary>
/// <param name="columns">The request's columns, which name the field where a criterion has only a column index.</param>
/// <param name="context">The grid and the time zone of the request.</param>
internal sealed class SearchBuilderReader(IReadOnlyList<DataTablesColumn> columns, DialectContext context)
{
    private static readonly string[] Conditions =
    [
        "=", "!=", "null", "!null", "starts", "!starts", "contains", "!contains", "ends", "!ends", "without",
        "<", "<=", ">", ">=", "between", "!between",
    ];

    // SearchBuilder escapes what is typed. The ampersand comes last, so that "&amp;lt;" is unescaped only once.
    private static readonly (string Entity, string Text)[] Entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];

    public Filter? Read(InputValue group)
    {
        if (group.IsNull)
        {
            return null;
        }

        group.AllowOnly("criteria", "logic");
        var members = group["criteria"].OptionalItems().Select(item => item.Has("criteria") ? Read(item) : ReadCriterion(item));
        return ClientColumn.Join(group.Path, DialectGroups.ReadJunction(group["logic"], "logic"), members);
    }

    private Filter? ReadCriterion(InputValue criterion)
    {
        criterion.AllowOnly("condition", "data", "origData", "type", "value", "value1", "value2", "logic");
        var condition = criterion["condition"];
        if (condition.IsBlank())
        {
            return context.Drop(criterion.Path, "It has no condition yet.");
        }

        var name = condition.AsOperator(Conditions);
        var cell = new ClientCell(ClientCell.FindColumn(FieldOf(criterion), criterion.Path, condition, context), context);
        if (Translate(cell, name.TrimStart('!'), ValueAt(criterion, 0), ValueAt(criterion, 1)) is not { } positive)
        {
            return context.Drop(criterion.Path, "It has no value yet.");
        }

        return ClientColumn.AsOneCondition(name.StartsWith('!') ? cell.Column.Not(positive) : positive);
    }

    private static Filter? Translate(ClientCell cell, string condition, InputValue value, InputValue second) => condition switch
    {
        "null" => cell.Column.Leaf(Op.IsEmpty),
        _ when value.IsBlank() => null,
        "=" when cell.IsArray || cell.Column.IsDateOrTime => cell.Column.Leaf(Op.Eq, value),
        "=" => cell.EqualTo(value, new(IgnoreCase: false, IgnoreAccents: true)),
        "starts" => cell.Match(Op.StartsWith, value, SmartSearch.TextRules),
        "contains" => Contains(cell, value),
        "without" => cell.Column.Not(Contains(cell, value)),
        "ends" => cell.Match(Op.EndsWith, value, SmartSearch.TextRules),
        "<" => cell.Column.CompareNumber(Op.Lt, value),
        "<=" => cell.Column.CompareNumber(Op.Le, value),
        ">" => cell.Column.CompareNumber(Op.Gt, value),
        ">=" => cell.Column.CompareNumber(Op.Ge, value),
        _ when second.IsBlank() => null,
        _ => cell.IsReversed(value, second) ? Between(cell.Column, second, value) : Between(cell.Column, value, second),
    };

    private static Filter Contains(ClientCell cell, InputValue value) => cell.IsArray && !ClientText.AppliesTo(cell.Column)
        ? cell.OneOf(value)
        : cell.Match(Op.Contains, value, SmartSearch.TextRules);

    private static Filter Between(ClientColumn column, InputValue low, InputValue high) =>
        column.All(column.CompareNumber(Op.Ge, low), column.CompareNumber(Op.Le, high));

    // 'data' is the column's heading. It stands in for the field only in criteria that were written without 'origData'.
    private FieldName FieldOf(InputValue criterion)
    {
        var data = criterion["origData"].IsBlank() && criterion["data"].IsString ? criterion["data"] : criterion["origData"];
        var index = DataTablesColumn.IndexOf(data);
        var text = data.IsString ? data.AsString() : null;
        var column = columns.FirstOrDefault(candidate => index is null
            ? candidate.Input["data"] is { IsString: true } columnData && columnData.AsString() == text
            : candidate.Index == index);
        return column?.Name is { } name ? name with { Path = data.Path } : DataTablesColumn.Unescape(data);
    }

    private static InputValue ValueAt(InputValue criterion, int index)
    {
        var value = criterion["value"].OptionalItems().Skip(index).FirstOrDefault(criterion[$"value{index + 1}"]);
        if (!value.IsString)
        {
            return value;
        }

        var text = Entities.Aggregate(
            value.AsString(), (escaped, pair) => escaped.Replace(pair.Entity, pair.Text, StringComparison.Ordinal));
        return InputValue.Of(text, value.Path);
    }
}
