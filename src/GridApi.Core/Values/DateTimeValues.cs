using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Values;

/// <summary>Turns days and times into values of a date, timestamp or timestamptz column, with the request's zone.</summary>
/// <param name="Type">The column's type.</param>
/// <param name="Zone">The request's zone.</param>
/// <param name="Origin">Where the value was sent.</param>
/// <param name="YearShift">Years to add to every result.</param>
internal readonly record struct DateTimeValues(DataType Type, DateTimeZone Zone, InputPath Origin, int YearShift = 0)
{
    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    public Value Day(LocalDate day) => Type.Kind is FieldType.Date ? StartOf(day) : Days(day, day.PlusDays(1));

    public Period Days(LocalDate first, LocalDate afterLast) => new(StartOf(first), StartOf(afterLast));

    public Value At(Instant instant) =>
        Type.Kind is FieldType.Timestamptz ? Exactly(instant.InUtc().LocalDateTime) : At(instant.InZone(Zone).LocalDateTime);

    /// <summary>
    /// As in a browser, a time that daylight saving skips moves forward by the gap, and one that it repeats means the earlier instant.
    /// </summary>
    public Value At(LocalDateTime local) => Type.Kind switch
    {
        FieldType.Date => StartOf(local.Date),
        FieldType.Timestamp => Exactly(local),
        _ => At(Zone.AtLeniently(local).ToInstant()),
    };

    private Literal StartOf(LocalDate day) =>
        ToLiteral(
            Type.Kind is FieldType.Timestamptz ? Zone.AtLeniently(day.AtMidnight()).ToInstant().InUtc().LocalDateTime : day.AtMidnight());

    // PostgreSQL keeps microseconds, and would round a finer time onto a row that is not equal to it.
    private Value Exactly(LocalDateTime time)
    {
        var excess = time.NanosecondOfSecond % 1000;
        var literal = ToLiteral(excess == 0 ? time : time.PlusNanoseconds(1000 - excess));
        return excess == 0 ? literal : new Period(literal, literal);
    }

    private Literal ToLiteral(LocalDateTime time)
    {
        var invariant = CultureInfo.InvariantCulture;
        var clock = Type.Kind is FieldType.Date ? "" : string.Create(invariant, $" {time.Hour:00}:{time.Minute:00}:{time.Second:00}");
        var fraction = time.NanosecondOfSecond == 0 ? "" : string.Create(invariant, $".{time.NanosecondOfSecond / 1000:000000}");
        var zone = Type.Kind is FieldType.Timestamptz ? "+00" : "";
        var era = time.Year < 1 ? " BC" : "";
        return new(
            string.Create(invariant, $"{time.YearOfEra + YearShift:0000}-{time.Month:00}-{time.Day:00}{clock}{fraction}{zone}{era}"),
            Type,
            Origin);
    }
}
