using System.Buffers.Binary;
using System.Globalization;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Postgres.Exporting.Excel;

/// <summary>
/// Converts numbers and dates to Excel's form. A null result means that Excel would change the value, so it must be written as text.
/// </summary>
internal static class ExcelValues
{
    private const int SignificantDigits = 15;

    // Excel counts days. Before March 1900 its calendar has a leap day that never was, and it ends with 9999.
    private const int FirstSerial = 61;
    private const int SerialOf2000 = 36_526;
    private const double LastSerial = 2_958_466 - (1.0 / TimeSpan.SecondsPerDay);

    private static readonly Instant PostgresEpoch = Instant.FromUtc(2000, 1, 1, 0, 0);

    /// <summary>The Excel number format for a date or time type, or null for any other type.</summary>
    public static string? NumberFormatOf(FieldType kind) => kind switch
    {
        FieldType.Date => "yyyy-mm-dd",
        FieldType.Timestamp or FieldType.Timestamptz => "yyyy-mm-dd hh:mm:ss",
        FieldType.Time => "[hh]:mm:ss",
        _ => null,
    };

    public static double? Number(ReadOnlySpan<byte> text, FieldType kind)
    {
        var first = text.IndexOfAnyInRange((byte)'1', (byte)'9');
        if (first < 0)
        {
            return 0;
        }

        var digits = text[first..(text.LastIndexOfAnyInRange((byte)'1', (byte)'9') + 1)];
        var number = double.Parse(text, CultureInfo.InvariantCulture);
        var isExact = kind is FieldType.Float || (digits.Length - digits.Count((byte)'.') <= SignificantDigits && Math.Abs(number) < 1e15);
        return isExact && double.IsNormal(number) ? number : null;
    }

    public static double? Serial(ReadOnlySpan<byte> cell, FieldType kind, DateTimeZone zone)
    {
        if (kind is FieldType.Date)
        {
            return InCalendar((double)BinaryPrimitives.ReadInt32BigEndian(cell) + SerialOf2000);
        }

        var microseconds = BinaryPrimitives.ReadInt64BigEndian(cell);
        var days = (double)microseconds / TimeSpan.MicrosecondsPerDay;
        if (kind is FieldType.Time)
        {
            return days;
        }

        // NodaTime's years end where Excel's do.
        if (kind is FieldType.Timestamptz && InCalendar(days + SerialOf2000) is not null)
        {
            var offset = zone.GetUtcOffset(PostgresEpoch.PlusTicks(microseconds * TimeSpan.TicksPerMicrosecond));
            days = (double)(microseconds + (offset.Seconds * TimeSpan.MicrosecondsPerSecond)) / TimeSpan.MicrosecondsPerDay;
        }

        return InCalendar(days + SerialOf2000);
    }

    /// <summary>
    /// Whether a cell can be read back exactly from its <see cref="Serial"/>. Excel keeps only milliseconds, and cannot tell apart the
    /// two instants of an hour that daylight saving repeats.
    /// </summary>
    public static bool IsExact(ReadOnlySpan<byte> cell, FieldType kind, DateTimeZone zone)
    {
        var microseconds = kind is FieldType.Date ? 0 : BinaryPrimitives.ReadInt64BigEndian(cell);
        if (microseconds % TimeSpan.MicrosecondsPerMillisecond != 0)
        {
            return false;
        }

        return kind is not FieldType.Timestamptz
            || zone.MapLocal(PostgresEpoch.PlusTicks(microseconds * TimeSpan.TicksPerMicrosecond).InZone(zone).LocalDateTime).Count == 1;
    }

    private static double? InCalendar(double serial) => serial is >= FirstSerial and <= LastSerial ? serial : null;
}
