using System.Globalization;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>
/// A level of a column's <c>groupHierarchy</c>. The grid works out such a group's key from the source field of its row, so the row holds
/// a date with that part. The grid then opens the group by its own text for the part, such as <c>May</c>.
/// </summary>
/// <param name="Name">The end of the column's id.</param>
/// <param name="Bucket">What makes its groups.</param>
/// <param name="Format">The grid's text for a date's part.</param>
/// <param name="ToDate">The date that stands for the part's number; null where that is out of range.</param>
internal sealed record AgGridDatePart(string Name, Bucket Bucket, Func<DateTime, string> Format, Func<int, DateTime?> ToDate)
{
    private const string Prefix = "ag-Grid-HierarchyColumn-";

    private static readonly DateTime Start = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);

    private static readonly AgGridDatePart[] All =
    [
        new("year", Bucket.Year, Pattern("yyyy"), Steps(1, 9999, DateTime.MinValue.AddYears)),
        new("quarter", Bucket.QuarterOfYear, date => $"{(date.Month + 2) / 3}", Steps(1, 4, steps => Start.AddMonths(3 * steps))),
        new("month", Bucket.MonthOfYear, Pattern("%M"), Steps(1, 12, Start.AddMonths)),
        new("formattedMonth", Bucket.MonthOfYear, Pattern("MMMM"), Steps(1, 12, Start.AddMonths)),
        new("day", Bucket.DayOfMonth, Pattern("dd"), Steps(1, 31, steps => Start.AddDays(steps))),
        new("hour", Bucket.HourOfDay, Pattern("HH"), Steps(0, 23, steps => Start.AddHours(steps))),
        new("minute", Bucket.MinuteOfHour, Pattern("':'mm"), Steps(0, 59, steps => Start.AddMinutes(steps))),
        new("second", Bucket.SecondOfMinute, Pattern("':'ss"), Steps(0, 59, steps => Start.AddSeconds(steps))),
    ];

    /// <summary>The source column and the part that a column's id names; null for any other column.</summary>
    public static (string Source, AgGridDatePart Part)? Find(string id)
    {
        var dash = id.LastIndexOf('-');
        var part = dash > Prefix.Length && id.StartsWith(Prefix, StringComparison.Ordinal)
            ? Array.Find(All, candidate => candidate.Name == id[(dash + 1)..])
            : null;
        return part is null ? null : (id[Prefix.Length..dash], part);
    }

    /// <summary>The date that stands for the grid's text. Any other key, such as that date itself, is returned as it is.</summary>
    public InputValue ReadKey(InputValue key)
    {
        if (!key.IsString || NumberOf(key.AsString()) is not { } number || ToDate(number) is not { } date)
        {
            return key;
        }

        return InputValue.Of(date.ToString(Bucket is Bucket.Year ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture), key.Path);
    }

    /// <summary>The grid's text for the date that stands for a part. Other text, such as <c>infinity</c>, stays.</summary>
    public string FormatKey(string key) =>
        DateTime.TryParse(key, CultureInfo.InvariantCulture, out var date) ? Format(date) : key;

    private static int? NumberOf(string text)
    {
        if (int.TryParse(text.TrimStart(':'), NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return DateTime.TryParseExact(text, "MMMM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var month) ? month.Month : null;
    }

    /// <summary>Maps a part's number to a date by its steps from the first number, and to null outside the range.</summary>
    private static Func<int, DateTime?> Steps(int first, int last, Func<int, DateTime> addSteps) =>
        number => number >= first && number <= last ? addSteps(number - first) : null;

    private static Func<DateTime, string> Pattern(string pattern) => date => date.ToString(pattern, CultureInfo.InvariantCulture);
}
