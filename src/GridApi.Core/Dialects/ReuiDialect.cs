using GridApi.Core.Dialects.Entries;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects;

/// <summary>ReUI's flat list, bare or under <c>filters</c>. It does not send a field's type, so the column's decides.</summary>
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
        if (ClientCondition.Read(input.Path, input["field"], input["operator"], Table, context) is not { } entry)
        {
            return null;
        }

        entry = entry with { IgnoreCase = entry.IsTextTest };
        var list = input["values"];
        List<InputValue> values = [.. list.OptionalItems().Where(value => !value.IsBlank())];
        var takesPair = entry.Op is Op.Between or Op.Within or Op.Overlaps;
        if (entry.Op.TakesValue() && values.Count < (takesPair ? 2 : 1))
        {
            return entry.Unfilled();
        }

        InputValue Point(InputValue value) => entry.AtMidnight(entry.InferType(value));
        InputValue Pair() => InputValue.ListOf(values.ConvertAll(Point), list.Path);
        return entry.Operator.Name switch
        {
            "empty" or "not_empty" => entry.Test(),
            "is" when entry.IsDateOrTime => entry.Test(IsMidnight(values[0], context) ? DayOf(values[0], context) : values[0]),
            "is_not" when entry.IsDateOrTime => entry.AndNotNull(entry.Test(DayOf(values[0], context))),
            "is" or "is_not" => entry.Test(values[0]),
            "between" when entry.Op is Op.Within => entry.Join(Junction.And, entry.Test(Pair()), entry.Leaf(Op.IsNotEmpty)),
            "not_between" => entry.AndNotNull(entry.Test(Pair())),

            // A cell with one value has all of several different values in no row.
            "includes_all" or "excludes_all" when entry.Op is Op.In && values.DistinctBy(value => value.AsScalarText()).Skip(1).Any() =>
                context.Constant(entry.Path, matchesAll: entry.Operator.IsNegated),
            _ => entry.Test(takesPair ? Pair() : entry.Op.TakesList() ? InputValue.ListOf(values, list.Path) : Point(values[0])),
        };
    }

    // A date picker sends a day or its midnight; any other time comes from a datetime field.
    private static bool IsMidnight(InputValue value, DialectContext context) =>
        DateTimeParser.Parse(value, Clock, context.Zone) is Literal time && time.Text.EndsWith(" 00:00:00", StringComparison.Ordinal);

    private static InputValue DayOf(InputValue value, DialectContext context) =>
        InputValue.Of(((Literal)DateTimeParser.Parse(value, Day, context.Zone)).Text, value.Path);
}
