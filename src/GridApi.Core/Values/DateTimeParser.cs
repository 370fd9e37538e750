using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Values;

/// <summary>Reads days and times for a date, timestamp or timestamptz column.</summary>
internal static partial class DateTimeParser
{
    private const int CalendarCycle = 400;

    public static Value Parse(InputValue input, DataType type, DateTimeZone zone)
    {
        var text = DateTimeNormalizer.ToIso(input) is { IsString: true } iso ? iso.AsString().Trim() : "";
        if (text.ToLowerInvariant() is "infinity" or "-infinity")
        {
            return new Literal(text, type, input.Path);
        }

        if (Iso().Match(text) is not { Success: true, Groups: var parts })
        {
            throw input.Expected("a date such as 2024-05-01, or a time such as 2024-05-01T14:30:00Z");
        }

        int Part(string name) => parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

        // NodaTime ends at the year 9999 and PostgreSQL does not, but the calendar repeats.
        var shift = Math.Max(0, Part("year") - 9000) / CalendarCycle * CalendarCycle;
        var dateTimes = new DateTimeValues(type, zone, input.Path, shift);
        try
        {
            var day = new LocalDate(Part("year") - shift, Part("month"), Part("day"));
            if (!parts["hour"].Success)
            {
                return dateTimes.Day(day);
            }

            var nanoseconds = long.Parse(parts["fraction"].Value.PadRight(9, '0'), CultureInfo.InvariantCulture);
            var local = day + LocalTime.FromHourMinuteSecondNanosecond(Part("hour"), Part("minute"), Part("second"), nanoseconds);
            var offset = Offset.FromHoursAndMinutes(Part("hours"), Part("minutes"));
            return parts["offset"].Success
                ? dateTimes.At(local.WithOffset(parts["sign"].Value == "-" ? -offset : offset).ToInstant())
                : dateTimes.At(local);
        }
        catch (Exception error) when (error is ArgumentOutOfRangeException or OverflowException)
        {
            throw input.Invalid($"There is no such day or time as {ErrorText.Quote(text)}. The order is year, month, day.");
        }
    }

    [GeneratedRegex("""
        ^(?<year>[0-9]{4}|[-+][0-9]{4,7})-(?<month>[0-9]{2})-(?<day>[0-9]{2})
        ([Tt\x20](?<hour>[0-9]{2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)?
        \x20?(?<offset>[Zz]|(?<sign>[-+])(?<hours>[0-9]{2})(:?(?<minutes>[0-5][0-9]))?)?)?\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Iso();
}
