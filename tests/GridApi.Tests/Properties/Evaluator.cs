using System.Text.Json;
using System.Text.RegularExpressions;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace GridApi.Tests.Properties;

/// <summary>What a canonical query means, worked out in memory with none of the product's code.</summary>
internal static class Evaluator
{
    public static readonly Comparer<object?> Values = Comparer<object?>.Create((a, b) =>
        a is string text && b is string other ? string.CompareOrdinal(text, other) : Comparer<object?>.Default.Compare(a, b));

    private static readonly Dictionary<string, string> Opposites = new()
    {
        ["ne"] = "eq",
        ["notIn"] = "in",
        ["notBetween"] = "between",
        ["notContains"] = "contains",
        ["isNotNull"] = "isNull",
        ["isNotEmpty"] = "isEmpty",
        ["isNotBlank"] = "isBlank",
        ["hasNone"] = "hasAny",
    };

    public static IEnumerable<Row> Filter(this IEnumerable<Row> rows, JsonElement filter) =>
        rows.Where(row => Matches(filter, row) ?? true);

    public static IEnumerable<Row> Sort(this IEnumerable<Row> rows, IReadOnlyList<SortStep> sort, bool tiesAscending = false)
    {
        var ordered = rows.OrderBy(_ => 0);
        foreach (var step in sort.Append(new("id", tiesAscending || sort.Count == 0 ? "asc" : sort[^1].Direction)))
        {
            var descending = step.Direction == "desc";
            var nullsFirst = step.Nulls is null ? !descending : step.Nulls == "first";
            ordered = ordered
                .ThenBy(row => row[step.Field] is null != nullsFirst)
                .CreateOrderedEnumerable(
                    row => step.Absolute && row[step.Field] is decimal n ? Math.Abs(n) : row[step.Field], Values, descending);
        }

        return ordered;
    }

    public static int[] Ids(this IEnumerable<Row> rows) => [.. rows.Select(row => (int)(decimal)row["id"]!)];

    /// <summary>Null where the filter drops out.</summary>
    private static bool? Matches(JsonElement filter, Row row)
    {
        if (filter.ValueKind is JsonValueKind.Null || filter.GetPropertyCount() == 0)
            return null;
        if (filter.TryGetProperty("not", out var inner))
            return !Matches(inner, row);
        if (filter.TryGetProperty("search", out var search))
        {
            return $"{search}".Split(' ').All(word =>
                SampleTable.Columns.Any(column => column.IsText && Test("contains", row[column.Name], word)));
        }

        if (filter.TryGetProperty("and", out var parts) || filter.TryGetProperty("or", out parts))
        {
            var results = parts.EnumerateArray().Select(part => Matches(part, row)).OfType<bool>().ToList();
            return results.Count == 0 ? null : filter.TryGetProperty("and", out _) ? !results.Contains(false) : results.Contains(true);
        }

        return Test($"{filter.GetProperty("op")}", row[$"{filter.GetProperty("field")}"], Read(filter.GetProperty("value"), row));
    }

    private static bool Test(string op, object? cell, object? value) => (op, value) switch
    {
        _ when Opposites.TryGetValue(op, out var positive) => !Test(positive, cell, value),
        ("isNull", _) => cell is null,
        ("isEmpty", _) => cell is null or "" or string[] { Length: 0 },
        ("isBlank", _) => Test("isEmpty", (cell as string)?.Trim() ?? cell, null),
        ("in", object?[] list) => list.Contains(cell),
        _ when cell is null || value is null => false,
        ("eq", _) => Values.Compare(cell, value) == 0,
        ("lt", _) => Values.Compare(cell, value) < 0,
        ("le", _) => Values.Compare(cell, value) <= 0,
        ("gt", _) => Values.Compare(cell, value) > 0,
        ("ge", _) => Values.Compare(cell, value) >= 0,
        ("between", object?[] bounds) => Test("ge", cell, bounds[0]) && Test("le", cell, bounds[1]),
        ("contains", string text) => ((string)cell).Contains(text, StringComparison.OrdinalIgnoreCase),
        ("startsWith", string text) => ((string)cell).StartsWith(text, StringComparison.OrdinalIgnoreCase),
        ("endsWith", string text) => ((string)cell).EndsWith(text, StringComparison.OrdinalIgnoreCase),
        ("like", string pattern) =>
            Regex.IsMatch((string)cell, $"^{Regex.Escape(pattern).Replace("%", ".*").Replace('_', '.')}$", RegexOptions.IgnoreCase),
        ("hasAny", object?[] list) => list.Any(((string[])cell).Cast<object?>().Contains),
        ("hasAll", object?[] list) => list.All(((string[])cell).Cast<object?>().Contains),
        _ => throw new NotSupportedException(op),
    };

    private static object? Read(JsonElement value, Row row) => value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.Number => value.GetDecimal(),
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Array => value.EnumerateArray().Select(item => Read(item, row)).ToArray(),
        JsonValueKind.Object => row[$"{value.GetProperty("field")}"],
        _ => value.GetBoolean(),
    };
}

internal sealed record SortStep(string Field, string Direction, string? Nulls = null, bool Absolute = false);
