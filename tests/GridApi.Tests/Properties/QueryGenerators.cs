using System.Text.Json;
using CsCheck;

namespace GridApi.Tests.Properties;

/// <summary>Random canonical filters and sorts for <see cref="SampleTable"/>.</summary>
internal static class QueryGenerators
{
    public static Gen<JsonElement> Filters => Tree(depth: 3).Select(filter => JsonSerializer.SerializeToElement(filter));

    public static Gen<SortStep[]> Sorts => Gen
        .Select(
            Gen.OneOf([.. SampleTable.Columns.Where(column => !column.IsArray)]),
            Gen.OneOf("asc", "desc"),
            Gen.OneOf(null, "first", "last"),
            Gen.Bool,
            (column, direction, nulls, absolute) => new SortStep(column.Name, direction, nulls, absolute && column.IsNumber))
        .Array[0, 4]
        .Select(steps => steps.DistinctBy(step => step.Field).ToArray());

    private static Gen<object?> Tree(int depth)
    {
        var leaf = Gen.OneOf([.. SampleTable.Columns.SelectMany(Leaves)]);
        if (depth == 0)
            return leaf;

        var inner = Tree(depth - 1);
        return Gen.Frequency(
            (6, leaf),
            (4, inner.Array[0, 3].Select(object? (and) => new { and })),
            (4, inner.Array[0, 3].Select(object? (or) => new { or })),
            (3, inner.Select(object? (not) => new { not })),
            (1, Gen.OneOf<object?>(null, new { }, new { search = "a" }, new { search = "B a" }, new { search = "é" })));
    }

    private static IEnumerable<Gen<object?>> Leaves(SampleColumn column)
    {
        Gen<object?> Leaf<T>(Gen<T> values, params string[] ops) =>
            Gen.Select(Gen.OneOf(ops), values, object? (op, value) => new { field = column.Name, op, value });

        yield return Leaf(Gen.Const((object?)null), "isNull", "isNotNull", "isEmpty", "isNotEmpty", "isBlank", "isNotBlank");
        if (column.IsArray)
        {
            yield return Leaf(Gen.OneOf("a", "b", "c", "d").Array[1, 2], "hasAny", "hasAll", "hasNone");
            yield break;
        }

        var kin = SampleTable.Columns
            .Where(other => other == column || (other.IsNumber && column.IsNumber) || (other.IsText && column.IsText));
        var values = Gen.OneOf([.. kin.SelectMany(other => other.Values)]);
        var present = values.Where(value => value is not null);
        var fields = Gen.OneOf([.. kin.Select(other => new { field = other.Name })]);
        yield return Leaf(values.Array[0, 4], "in", "notIn");
        yield return Leaf(present, "eq", "ne", "lt", "le", "gt", "ge");
        yield return Leaf(fields, "eq", "ne", "lt", "le", "gt", "ge");
        yield return Leaf(present.Array[2], "between", "notBetween");
        if (column.IsText)
        {
            yield return Leaf(present, "contains", "notContains", "startsWith", "endsWith");
            yield return Leaf(fields, "contains", "notContains", "startsWith", "endsWith");
            yield return Leaf(Gen.String[Gen.Char["aBé%_"], 1, 3], "like");
        }
    }
}
