using System.Buffers.Binary;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Writes a timestamp cell, which PostgreSQL sends as microseconds from the start of 2000, in UTC if it has a time zone.</summary>
internal sealed class TimestampFormat(bool isUtc) : CellFormat
{
    public override bool Reads(uint type) => type == (isUtc ? TypeOids.Timestamptz : TypeOids.Timestamp);

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        var microseconds = BinaryPrimitives.ReadInt64BigEndian(cell);
        if (SpecialValueText(microseconds) is { } name)
        {
            writer.WriteStringValue(name);
            return;
        }

        var (days, time) = Split(microseconds);
        var text = new AsciiBuilder(stackalloc byte[CalendarText.MaxBytes]);
        text.AppendIsoDay(days);
        text.Append('T');
        text.AppendClock(time);
        if (isUtc)
            text.Append('Z');
        writer.WriteStringValue(text.Written);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        var microseconds = BinaryPrimitives.ReadInt64BigEndian(cell);
        if (SpecialValueText(microseconds) is { } name)
            return name;

        var (days, time) = Split(microseconds);
        var text = new AsciiBuilder(stackalloc byte[CalendarText.MaxBytes]);
        var era = text.AppendPostgresDay(days);
        text.Append(' ');
        text.AppendClock(time);
        if (isUtc)
            text.Append("+00"u8);
        return text.ToString() + era;
    }

    private static string? SpecialValueText(long microseconds) =>
        microseconds switch { long.MaxValue => "infinity", long.MinValue => "-infinity", _ => null };

    private static (long Days, ulong Time) Split(long microseconds)
    {
        var (days, time) = Math.DivRem(microseconds, TimeSpan.MicrosecondsPerDay);
        return time < 0 ? (days - 1, (ulong)(time + TimeSpan.MicrosecondsPerDay)) : (days, (ulong)time);
    }
}
