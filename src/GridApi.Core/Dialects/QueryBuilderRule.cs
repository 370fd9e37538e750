using GridApi.Core.Dialects.Entries;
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

        if (ClientCondition.Read(rule.Path, Chosen(rule["field"]), Chosen(rule["operator"]), Table, context) is not { } entry)
        {
            return null;
        }

        entry = entry with { IgnoreCase = entry.IsTextTest ? false : null };
        if (!entry.Op.TakesValue())
        {
            return ThreeValuedFilter.Known(entry.Test());
        }

        var (value, source) = (rule["value"], rule["valueSource"]);
        var namesFields = !source.IsNull && source.AsChoice("value source", "value", "field") == "field";
        var takesPair = entry.Op.Positive() is Op.Between;
        var takesList = takesPair || entry.Op.TakesList();
        var keepsEmptyText = !namesFields && !takesPair && entry.Type.Kind is FieldType.Text or FieldType.Json;
        var items = !takesList ? [value] : value.IsNull || value.IsArray ? value.OptionalItems() : Split(value, takesPair ? null : counter);
        List<InputValue> values = [.. items.Where(item => keepsEmptyText ? !item.IsNull : !item.IsBlank())];
        if (values.Count < (takesPair ? 2 : 1))
        {
            entry.Unfilled();
            return null;
        }

        if (takesPair && values.Count > 2)
        {
            throw value.Invalid("Expected two bounds, as a list or as \"low,high\".");
        }

        if (namesFields)
        {
            return takesList ? CompareWithFields(entry, values, takesPair) : CompareWithField(entry, values[0]);
        }

        values = values.ConvertAll(item => entry.AtMidnight(entry.InferType(item)));
        if (takesPair && (entry.IsNumber || entry.Type.Kind is FieldType.Json)
            && entry.AsNumberIfOne(values[0]) > entry.AsNumberIfOne(values[1]))
        {
            values.Reverse();
        }

        return ThreeValuedFilter.Of(entry, takesList ? InputValue.ListOf(values, value.Path) : values[0]);
    }

    private static InputValue Chosen(InputValue input) =>
        input.IsString && input.Json.ValueEquals(Placeholder) ? InputValue.Of("", input.Path) : input;

    /// <summary>Counts the items before it makes any. Without a tally it is a pair of bounds, and a third is enough to refuse it.</summary>
    private static List<InputValue> Split(InputValue list, ListValueCounter? counter)
    {
        using var text = new PooledText(list);
        var (max, count) = (counter?.Left ?? 2, 0);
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

    private static ThreeValuedFilter CompareWithField(ClientCondition entry, InputValue name)
    {
        var field = FieldName.Read(name);
        var other = entry with { Field = field, Operand = entry.Context.Find(field) };
        return ThreeValuedFilter.Of(entry, InputValue.Of(new { field = field.Text }, name.Path), other);
    }

    // Each comparison is unknown by itself: a cell above the high bound is outside, even where the low bound is null.
    private static ThreeValuedFilter CompareWithFields(ClientCondition entry, List<InputValue> names, bool isRange)
    {
        if (entry.Context.Grid.Limits.Nodes is var max && names.Count > max)
        {
            throw RequestException.Limit(
                entry.Path, $"Each of these fields is a condition of its own, and the limit 'nodes' is {max}. Send fewer.");
        }

        var comparisons = names.Select((name, index) =>
            CompareWithField(entry with { Operator = entry.Operator with { Op = !isRange ? Op.Eq : index == 0 ? Op.Ge : Op.Le } }, name));
        var positive = ThreeValuedFilter.Join(entry.Path, isRange ? Junction.And : Junction.Or, comparisons)!;
        return entry.Op == entry.Op.Positive() ? positive : positive.Not(entry.Path);
    }
}
