namespace GridApi.Postgres.Cells;

/// <summary>Writes PostgreSQL's days and microseconds, which reach far past the years that <see cref="DateTime"/> holds.</summary>
internal static class CalendarText
{
    public const int MaxBytes = 48;

    // The Gregorian calendar repeats every 400 years.
    private const int CycleYears = 400;
    private const int CycleDays = 146_097;

    private static readonly DateOnly Epoch = new(2000, 1, 1);

    /// <summary>Writes a day as ISO 8601 does: 1 BC is the year 0, and a year outside 0 to 9999 has a sign and six digits.</summary>
    public static void AppendIsoDay(ref this AsciiBuilder text, long days)
    {
        var (year, month, day) = Split(days);
        var isExpanded = year is < 0 or > 9999;
        if (isExpanded)
            text.Append(year < 0 ? '-' : '+');
        text.AppendPadded(Math.Abs(year), isExpanded ? 6 : 4);
        text.AppendMonthAndDay(month, day);
    }

    /// <summary>Writes a day as PostgreSQL does, and gives the era that must end the value.</summary>
    public static string AppendPostgresDay(ref this AsciiBuilder text, long days)
    {
        var (year, month, day) = Split(days);
        text.AppendPadded(year > 0 ? year : 1 - year, 4);
        text.AppendMonthAndDay(month, day);
        return year > 0 ? "" : " BC";
    }

    /// <summary>Writes hours, minutes and seconds, and the fraction up to its last digit that is not zero.</summary>
    public static void AppendClock(ref this AsciiBuilder text, ulong microseconds)
    {
        var seconds = (long)(microseconds / TimeSpan.MicrosecondsPerSecond);
        var fraction = (long)(microseconds % TimeSpan.MicrosecondsPerSecond);
        text.AppendPadded(seconds / 3600, 2);
        text.Append(':');
        text.AppendPadded(seconds / 60 % 60, 2);
        text.Append(':');
        text.AppendPadded(seconds % 60, 2);
        if (fraction == 0)
            return;

        text.Append('.');
        text.AppendPadded(fraction, 6);
        while (text.Written[^1] == '0')
            text.Cut(1);
    }

    private static (long Year, int Month, int Day) Split(long days)
    {
        var (cycles, rest) = Math.DivRem(days, CycleDays);
        var (year, month, day) = Epoch.AddDays((int)rest);
        return (year + (cycles * CycleYears), month, day);
    }

    private static void AppendMonthAndDay(ref this AsciiBuilder text, int month, int day)
    {
        text.Append('-');
        text.AppendPadded(month, 2);
        text.Append('-');
        text.AppendPadded(day, 2);
    }
}
