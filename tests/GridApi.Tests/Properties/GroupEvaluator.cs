using System.Globalization;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace GridApi.Tests.Properties;

/// <summary>What groups, aggregates and pivots mean, worked out in memory with none of the product's code.</summary>
internal static class GroupEvaluator
{
    /// <summary>In the order of their keys.</summary>
    public static List<IGrouping<object?, Row>> Groups(this IEnumerable<Row> rows, Level level) =>
        [.. rows.GroupBy(level.KeyOf).OrderBy(group => group.Key, Evaluator.Values)];

    /// <summary>Each combination of keys that occurs, in order.</summary>
    public static IEnumerable<object?[]> PivotKeys(this IEnumerable<Row> rows, Level[] levels) => levels.Length == 0
        ? [[]]
        : rows.Groups(levels[0]).SelectMany(group => group.PivotKeys(levels[1..]).Select(object?[] (rest) => [group.Key, .. rest]));

    public static List<Row> Under(this IEnumerable<Row> rows, IEnumerable<Level> levels, IEnumerable<object?> keys) =>
        [.. rows.Where(row => levels.Zip(keys).All(step => Equals(step.First.KeyOf(row), step.Second)))];
}

internal sealed record Level(string Field, string? By = null)
{
    public object? KeyOf(Row row)
    {
        if (By is null || row[Field] is not string text)
            return row[Field];

        var day = DateOnly.Parse(text, CultureInfo.InvariantCulture);
        var first = By switch
        {
            "year" => new(day.Year, 1, 1),
            "quarter" => new(day.Year, day.Month - ((day.Month - 1) % 3), 1),
            "month" => new(day.Year, day.Month, 1),
            "week" => day.AddDays(-(((int)day.DayOfWeek + 6) % 7)),
            _ => day,
        };
        return first.ToString("O", CultureInfo.InvariantCulture);
    }
}

internal sealed record Measure(string Field, string Fn)
{
    public override string ToString() => $"{Field}_{Fn}";

    public object? Of(IEnumerable<Row> rows)
    {
        var cells = rows.OrderBy(row => row["id"]).Select(row => row[Field]).ToList();
        var present = cells.Where(cell => cell is not null).Order(Evaluator.Values).ToList();
        return Fn switch
        {
            "count" => (decimal)present.Count,
            "countDistinct" => (decimal)present.Distinct().Count(),
            "countTrue" or "countFalse" => (decimal)present.Count(cell => cell!.Equals(Fn == "countTrue")),
            _ when present.Count == 0 => null,
            "first" => cells[0],
            "last" => cells[^1],
            "min" => present[0],
            "max" => present[^1],
            "sum" => present.Cast<decimal>().Sum(),
            "avg" => present.Cast<decimal>().Average(),
            "median" => ((decimal)present[(present.Count - 1) / 2]! + (decimal)present[present.Count / 2]!) / 2,
            _ => throw new NotSupportedException(Fn),
        };
    }
}
