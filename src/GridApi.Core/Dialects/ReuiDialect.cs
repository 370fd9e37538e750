using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects;

/// <summary>Reads ReUI's flat list, bare or under <c>filters</c>. ReUI does not send a field's type, so the column's is used.</summary>
internal sealed class ReuiDialect : IDialect
{
    private static readonly DataType Day = new(FieldType.Date, "date");
    private static readonly DataType Clock = new(FieldType.Timestamp, "timestamp");

    private static readonly OperatorTable Table = new(
        new("is", Op.Eq),
        new("is_not", Op.Ne),
        new("equals", Op.Eq),
        new("not_equals", Op.Ne),
        new("contains", Op.Contains),
        new("not_contains", Op.NotContains),
        new("starts_with", Op.StartsWith),
        new("ends_with", Op.EndsWith),
        new("greater_than", Op.Gt),
        new("less_than", Op.Lt),
        new("after", Op.Gt),
        new("before", Op.Lt),
        new("between", Op.Between) { OnRanges = Op.Within },
        new("not_between", Op.Between, IsNegated: true) { OnRanges = Op.Overlaps },
        new("overlaps", Op.Overlaps),
        new("is_any_of", Op.In) { OnArrays = Op.HasAny },
        new("is_not_any_of", Op.NotIn) { OnArrays = Op.HasNone },
        new("includes_all", Op.In) { OnArrays = Op.HasAll },
        new("excludes_all", Op.In, IsNegated: true) { OnArrays = Op.HasAll },
        new("empty", Op.IsEmpty),
        new("not_empty", Op.IsNotEmpty));

    public string Name => "reui";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter.IsArray ? filter.HasItem(IsEntry)
        : (filter["values"].IsArray && filter["field"].IsString)
            || (!filter.Has("logic") && !filter.Has("predicate") && filter["filters"].HasItem(IsEntry));

    public Filter? Read(InputValue filter, DialectContext context)
    {
        if (filter.Has("field"))
        {
            return ReadEntry(filter, context);
        }

        if (filter.IsObject)
        {
            filter.AllowOnly("filters");
        }

        var entries = (filter.IsObject ? filter["filters"] : filter).OptionalItems();
        return context.Group(filter.Path, Junction.And, entries.Select(entry => ReadEntry(entry, context)));
    }

    private static bool IsEntry(InputValue item) => item.Has("values") || (item.Has("operator") && !item.Has("value"));

    private static Filter? ReadEntry(InputValue input, DialectContext context)
    {
        input.AllowOnly("id", "field", "operator", "values");
        if (ClientCondition.Read(input.Path, input["field"], input["operator"], Table, context) is not { } condition)
        {
            return null;
        }

        condition = condition with { IgnoreCase = condition.IsTextMatch };
        var list = input["values"];
        List<InputValue> values = [.. list.OptionalItems().Where(value => !value.IsBlank())];
        var takesPair = condition.Op is Op.Between or Op.Within or Op.Overlaps;
        if (condition.Op.TakesValue() && values.Count < (takesPair ? 2 : 1))
        {
            return condition.DropAsUnfilled();
        }

        InputValue Point(InputValue value) => condition.AtMidnight(condition.InferType(value));
        InputValue Pair() => InputValue.ListOf(values.ConvertAll(Point), list.Path);
        return condition.Operator.Name switch
        {
            "empty" or "not_empty" => condition.Predicate(),
            "is" when condition.IsDateOrTime => condition.Predicate(IsMidnight(values[0], context) ? DayOf(values[0], context) : values[0]),
            "is_not" when condition.IsDateOrTime => condition.AndNotNull(condition.Predicate(DayOf(values[0], context))),
            "is" or "is_not" => condition.Predicate(values[0]),
            "between" when condition.Op is Op.Within =>
                condition.Join(Junction.And, condition.Predicate(Pair()), condition.Leaf(Op.IsNotEmpty)),
            "not_between" => condition.AndNotNull(condition.Predicate(Pair())),

            // A cell with a single value can never include all of several different values.
            "includes_all" or "excludes_all" when condition.Op is Op.In && values.DistinctBy(value => value.AsScalarText()).Skip(1).Any() =>
                context.Constant(condition.Path, matchesAll: condition.Operator.IsNegated),
            _ when takesPair => condition.Predicate(Pair()),
            _ when condition.Op.TakesList() => condition.Predicate(InputValue.ListOf(values, list.Path)),
            _ => condition.Predicate(Point(values[0])),
        };
    }

    // A date picker sends a day or its midnight; any other time comes from a datetime field.
    private static bool IsMidnight(InputValue value, DialectContext context) =>
        DateTimeParser.Parse(value, Clock, context.Zone) is Literal time && time.Text.EndsWith(" 00:00:00", StringComparison.Ordinal);

    private static InputValue DayOf(InputValue value, DialectContext context) =>
        InputValue.Of(((Literal)DateTimeParser.Parse(value, Day, context.Zone)).Text, value.Path);
}
