using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Values;

/// <summary>A built-in variable: an instant, a day or a period, reckoned from the request's clock in its zone.</summary>
internal sealed record DateVariable(string Name, string Label, int Args, DateVariable.Evaluation Evaluate)
{
    private const int MaxCount = 1_000_000;

    public delegate Value Evaluation(DateTimeValues dateTimes, ZonedDateTime now, int count);

    public static IReadOnlyList<DateVariable> All { get; } =
    [
        new("now", "Now", 0, (dateTimes, now, _) => dateTimes.At(now.ToInstant())),
        Day("today", "Today", 0),
        Day("yesterday", "Yesterday", -1),
        Day("tomorrow", "Tomorrow", 1),
        Ago("Days", (day, count) => day.PlusDays(count)),
        Ago("Weeks", (day, count) => day.PlusWeeks(count)),
        Ago("Months", (day, count) => day.PlusMonths(count)),
        Ago("Years", (day, count) => day.PlusYears(count)),
        .. Periods("Week", (day, count, weekStart) => day.With(DateAdjusters.PreviousOrSame(weekStart)).PlusWeeks(count)),
        .. Periods("Month", (day, count, _) => new LocalDate(day.Year, day.Month, 1).PlusMonths(count)),
        .. Periods("Quarter", (day, count, _) => new LocalDate(day.Year, day.Month - ((day.Month - 1) % 3), 1).PlusMonths(3 * count)),
        .. Periods("Year", (day, count, _) => new LocalDate(day.Year + count, 1, 1)),
        new("age", "Age in years", 1, (dateTimes, now, years) =>
            dateTimes.Days(now.Date.PlusYears(-years - 1).PlusDays(1), now.Date.PlusYears(-years).PlusDays(1))) { MinCount = 0 },
    ];

    /// <summary>Its names in other filter dialects.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    private int MinCount { get; init; } = -MaxCount;

    public static IReadOnlyList<DateVariable> For(DataType type) =>
        type.IsDateOrTimestamp ? All : [];

    public Value Resolve(VariableCall call, DataType type, ZonedDateTime now, IsoDayOfWeek weekStart)
    {
        call.RequireArgs(Name, Args);
        var count = Args == 0 ? 0 : call.Args[0].AsInteger();
        if (count < MinCount || count > MaxCount)
        {
            throw call.Args[0].Expected(string.Create(CultureInfo.InvariantCulture, $"a number from {MinCount} to {MaxCount}"));
        }

        try
        {
            var dateTimes = new DateTimeValues(type, now.Zone, call.Path) { WeekStart = weekStart };

            // PostgreSQL keeps microseconds, and a finer time would equal no cell.
            return Evaluate(dateTimes, now.PlusNanoseconds(-(now.NanosecondOfSecond % 1000)), (int)count);
        }
        catch (Exception error) when (error is ArgumentOutOfRangeException or OverflowException)
        {
            throw Errors.RequestException.Invalid(call.Path, $"{ErrorText.Quote(Name)} leaves the calendar. Give a number nearer to 0.");
        }
    }

    /// <summary>For JSON, which holds dates as ISO 8601 text. A day is a period there, so that it takes in the times of that day.</summary>
    public Value ResolveAsText(VariableCall call, ZonedDateTime now, IsoDayOfWeek weekStart)
    {
        Literal Day(Literal start) =>
            new(start.Text.EndsWith("BC", StringComparison.Ordinal) ? "0000-01-01" : start.Text[..10], DataType.Text, call.Path);

        return Resolve(call, new(FieldType.Timestamp, "timestamp"), now, weekStart) is Period days
            ? new Period(Day(days.From), Day(days.To))
            : new Literal(
                now.ToInstant().ToString("uuuu-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture), DataType.Text, call.Path);
    }

    private static DateVariable Day(string name, string label, int ahead) =>
        new(name, label, 0, (dateTimes, now, _) => dateTimes.Day(now.Date.PlusDays(ahead)));

    private static DateVariable Ago(string units, Func<LocalDate, int, LocalDate> add) =>
        new($"{units.ToLowerInvariant()}Ago", $"{units} ago", 1, (dateTimes, now, count) => dateTimes.Day(add(now.Date, -count)))
        {
            Aliases = [$"minus{units}", $"{units}Back"],
        };

    private static IEnumerable<DateVariable> Periods(string unit, Func<LocalDate, int, IsoDayOfWeek, LocalDate> startOf) =>
        from period in ((string Word, int Ahead)[])[("This", 0), ("Last", -1), ("Next", 1)]
        select new DateVariable(
            period.Word.ToLowerInvariant() + unit,
            $"{period.Word} {unit.ToLowerInvariant()}",
            0,
            (dateTimes, now, _) => dateTimes.Days(
                startOf(now.Date, period.Ahead, dateTimes.WeekStart),
                startOf(now.Date, period.Ahead + 1, dateTimes.WeekStart)));
}
