namespace GridApi.Core.Grids.Conditions;

/// <summary>How dates and times are grouped.</summary>
internal enum Bucket
{
    // A period, whose key is its first day or instant.
    Year, Quarter, Month, Week, Day, Hour, Second,

    // The texts that MUI groups by: "2024", "Q1", and a date as the United States writes it, such as "3/10/2024" with any time after it.
    YearLabel, QuarterLabel, UsText,

    // One part of a date or time, such as March of any year. Its key is the first timestamp in the year 2000 that has that part.
    QuarterOfYear, MonthOfYear, DayOfMonth, HourOfDay, MinuteOfHour, SecondOfMinute,
}
