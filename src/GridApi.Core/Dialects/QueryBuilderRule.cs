using GridApi.Core.Dialects.Translating;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>Reads one of react-querybuilder's rules.</summary>
internal static class QueryBuilderRule
{
    private const string Placeholder = "~";

    private static readonly OperatorTable Table = new(
        new("=", Op.Eq),
        new("!=", Op.Ne),
        new("<", Op.Lt),
        new(">", Op.Gt),
        new("<=", Op.Le),
        new(">=", Op.Ge),
        new("contains", Op.Contains),
        new("beginsWith", Op.StartsWith),
        new("endsWith", Op.EndsWith),
        new("doesNotContain", Op.NotContains),
        new("doesNotBeginWith", Op.StartsWith, IsNegated: true),
        new("doesNotEndWith", Op.EndsWith, IsNegated: true),
        new("null", Op.IsNull),
        new("notNull", Op.IsNotNull),
        new("in", Op.In) { OnArrays = Op.HasAny },
        new("notIn", Op.NotIn) { OnArrays = Op.HasNone },
        new("between", Op.Between),
        new("notBetween", Op.NotBetween));

    public static ThreeValuedFilter? Read(InputValue rule, DialectContext context, ListValueCounter counter)
    {
        rule.AllowOnly("field", "operator", "value", "valueSource", "match", "id", "path", "disabled", "muted", "combinatorPreceding");
        if (!rule["match"].IsNull)
        {
            throw rule["match"].Invalid("'match' cannot be said as a filter here. Test an array's elements with 'in' or 'notIn'.");
        }

        var field = BlankIfPlaceholder(rule["field"]);
        var op = BlankIfPlaceholder(rule["operator"]);
        if (ClientCondition.Read(rule.Path, field, op, Table, context) is not { } condition)
        {
            return null;
        }

        condition = condition with { IgnoreCase = condition.IsTextMatch ? false : null };
        if (!condition.Op.TakesValue())
        {
            return ThreeValuedFilter.Known(condition.Predicate());
        }

        var value = rule["value"];
        var source = rule["valueSource"];
        var namesFields = !source.IsNull && source.AsChoice("value source", "value", "field") == "field";
        var takesPair = condition.Op.Positive() is Op.Between;
        var takesList = takesPair || condition.Op.TakesList();
        var keepsEmptyText = !namesFields && !takesPair && condition.Type.Kind is FieldType.Text or FieldType.Json;
        IEnumerable<InputValue> ListItems() =>
            value.IsNull || value.IsArray ? value.OptionalItems() : Split(value, takesPair ? null : counter);
        var items = takesList ? ListItems() : [value];
        List<InputValue> values = [.. items.Where(item => keepsEmptyText ? !item.IsNull : !item.IsBlank())];
        if (values.Count < (takesPair ? 2 : 1))
        {
            condition.DropAsUnfilled();
            return null;
        }

        if (takesPair && values.Count > 2)
        {
            throw value.Invalid("Expected two bounds, as a list or as \"low,high\".");
        }

        if (namesFields)
        {
            return takesList ? CompareWithFields(condition, values, takesPair) : CompareWithField(condition, values[0]);
        }

        values = values.ConvertAll(item => condition.AtMidnight(condition.InferType(item)));
        if (takesPair && (condition.IsNumber || condition.Type.Kind is FieldType.Json)
            && condition.AsNumberIfOne(values[0]) > condition.AsNumberIfOne(values[1]))
        {
            values.Reverse();
        }

        return ThreeValuedFilter.Of(condition, takesList ? InputValue.ListOf(values, value.Path) : values[0]);
    }

    /// <summary>Turns the placeholder for a field or operator that is not yet chosen into a blank.</summary>
    private static InputValue BlankIfPlaceholder(InputValue input) =>
        input.IsString && input.Json.ValueEquals(Placeholder) ? InputValue.Of("", input.Path) : input;

    /// <summary>
    /// Splits comma-separated text, counting the items before it allocates any. Without a counter the text is a pair of bounds, and
    /// splitting stops at a third item, which is enough to reject it.
    /// </summary>
    private static List<InputValue> Split(InputValue list, ListValueCounter? counter)
    {
        using var text = new PooledText(list);
        var max = counter?.Left ?? 2;
        var count = 0;
        for (var rest = text.Span; count <= max && !TakeItem(ref rest).IsEmpty;)
        {
            count++;
        }

        counter?.Add(count, list.Path);
        var items = new List<InputValue>(count);
        for (var rest = text.Span; items.Count < count;)
        {
            items.Add(InputValue.Of(TakeItem(ref rest).ToString().Replace(@"\,", ",", StringComparison.Ordinal), list.Path));
        }

        return items;
    }

    /// <summary>The next item that is not blank, or nothing at the end. A comma after a backslash belongs to its item.</summary>
    private static ReadOnlySpan<char> TakeItem(scoped ref ReadOnlySpan<char> rest)
    {
        var start = 0;
        while (start < rest.Length && (rest[start] == ',' || char.IsWhiteSpace(rest[start])))
        {
            start++;
        }

        var end = start;
        while (end < rest.Length && (rest[end] != ',' || rest[end - 1] == '\\'))
        {
            end++;
        }

        var item = rest[start..end].TrimEnd();
        rest = rest[end..];
        return item;
    }

    private static ThreeValuedFilter CompareWithField(ClientCondition condition, InputValue name)
    {
        var field = FieldName.Read(name);
        var other = condition with { Field = field, Operand = condition.Context.Find(field) };
        return ThreeValuedFilter.Of(condition, InputValue.Of(new { field = field.Text }, name.Path), other);
    }

    // Each comparison has its own three-valued result: a cell above the high bound is outside the range, even where the low bound is
    // null.
    private static ThreeValuedFilter CompareWithFields(ClientCondition condition, List<InputValue> names, bool isRange)
    {
        var max = condition.Context.Grid.Limits.Nodes;
        if (names.Count > max)
        {
            throw RequestException.Limit(
                condition.Path, $"Each of these fields is a condition of its own, and the limit 'nodes' is {max}. Send fewer.");
        }

        Op OperatorAt(int index) => (isRange, index) switch
        {
            (false, _) => Op.Eq,
            (true, 0) => Op.Ge,
            _ => Op.Le,
        };

        var comparisons = names.Select((name, index) =>
            CompareWithField(condition with { Operator = condition.Operator with { Op = OperatorAt(index) } }, name));
        var positive = ThreeValuedFilter.Join(condition.Path, isRange ? Junction.And : Junction.Or, comparisons)!;
        return condition.Op == condition.Op.Positive() ? positive : positive.Not(condition.Path);
    }
}
