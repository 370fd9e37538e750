using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Entries;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>Reads one of react-querybuilder's rules.</summary>
internal static partial class QueryBuilderRule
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

    public static Truth? Read(Sent rule, DialectContext context)
    {
        rule.AllowOnly("field", "operator", "value", "valueSource", "match", "id", "path", "disabled", "muted", "combinatorPreceding");
        if (!rule["match"].IsNull)
        {
            throw rule["match"].Invalid("'match' cannot be said as a filter here. Test an array's elements with 'in' or 'notIn'.");
        }

        if (Entry.Read(rule.Place, Chosen(rule["field"]), Chosen(rule["operator"]), Table, context) is not { } entry)
        {
            return null;
        }

        entry = entry with { IgnoreCase = entry.IsTextTest ? false : null };
        if (!entry.Op.TakesValue())
        {
            return Truth.Known(entry.Test());
        }

        var (value, source) = (rule["value"], rule["valueSource"]);
        var namesFields = !source.IsNull && source.AsChoice("value source", "value", "field") == "field";
        var takesPair = entry.Op.Positive() is Op.Between;
        var takesList = takesPair || entry.Op.TakesList();
        var keepsEmptyText = !namesFields && !takesPair && entry.Type.Kind is FieldType.Text or FieldType.Json;
        var items = takesList ? Split(value, entry.Context.Grid.Limits.ListValues) : [value];
        List<Sent> values = [.. items.Where(item => keepsEmptyText ? !item.IsNull : !item.IsBlank())];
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

        values = values.ConvertAll(item => entry.AtMidnight(entry.ByLook(item)));
        if (takesPair && (entry.IsNumber || entry.Type.Kind is FieldType.Json)
            && entry.AsNumberIfOne(values[0]) > entry.AsNumberIfOne(values[1]))
        {
            values.Reverse();
        }

        return Truth.Of(entry, takesList ? Sent.ListOf(values, value.Place) : values[0]);
    }

    private static Sent Chosen(Sent sent) => sent.IsString && sent.Json.ValueEquals(Placeholder) ? Sent.Of("", sent.Place) : sent;

    private static IEnumerable<Sent> Split(Sent list, int most) =>
        list.IsNull || list.IsArray ? list.OptionalItems()
        : Separator().Split(list.AsScalarText(), most + 2) is var texts && texts.Length > most + 1
            ? throw RequestException.Limit(list.Place, $"There are too many values in lists: the limit 'listValues' is {most}. Send fewer.")
        : texts
            .Select(text => text.Replace(@"\,", ",", StringComparison.Ordinal).Trim())
            .Where(text => text.Length > 0)
            .Select(text => Sent.Of(text, list.Place));

    private static Truth CompareWithField(Entry entry, Sent name)
    {
        var field = FieldName.Read(name);
        var other = entry with { Field = field, Operand = entry.Context.Find(field) };
        return Truth.Of(entry, Sent.Of(new { field = field.Text }, name.Place), other);
    }

    // Each comparison is unknown by itself: a cell above the high bound is outside, even where the low bound is null.
    private static Truth CompareWithFields(Entry entry, List<Sent> names, bool isRange)
    {
        var comparisons = names.Select((name, index) =>
            CompareWithField(entry with { Operator = entry.Operator with { Op = !isRange ? Op.Eq : index == 0 ? Op.Ge : Op.Le } }, name));
        var positive = Truth.Join(entry.Place, isRange ? Junction.And : Junction.Or, comparisons)!;
        return entry.Op == entry.Op.Positive() ? positive : positive.Not(entry.Place);
    }

    [GeneratedRegex(@"(?<!\\),")]
    private static partial Regex Separator();
}
