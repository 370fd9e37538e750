namespace GridApi.Core.Grids.Conditions;

/// <summary>How dates and times are grouped.</summary>
internal enum Bucket
{
    // A period, whose key is its first day or instant.
    Year, Quarter, Month, Week, Day, Hour, Second,

    // MUI's two labels, 2024 and Q1.
    YearLabel, QuarterLabel,

    // One part of a date, whatever the others are. Its key is the first moment of the year 2000 that has that part.
    QuarterOfYear, MonthOfYear, DayOfMonth, HourOfDay, MinuteOfHour, SecondOfMinute,
}
