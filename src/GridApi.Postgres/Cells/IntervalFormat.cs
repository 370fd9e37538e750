using System.Buffers.Binary;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>
/// Writes an <c>interval</c> cell, which PostgreSQL sends as microseconds, days and months. The text is in PostgreSQL's default style,
/// which every IntervalStyle reads alike.
/// </summary>
internal sealed class IntervalFormat : CellFormat
{
    private const int MaxBytes = 96;

    public override bool Reads(uint type) => type is TypeOids.Interval;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) =>
        writer.WriteStringValue(Format(cell, stackalloc byte[MaxBytes]).Written);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => Format(cell, stackalloc byte[MaxBytes]).ToString()
        // PostgreSQL cannot read its own text for the lowest time part.
        .Replace("-2562047788:00:54.775808", "-9223372036854775808 microseconds", StringComparison.Ordinal);

    private static AsciiBuilder Format(ReadOnlySpan<byte> cell, Span<byte> buffer)
    {
        var time = BinaryPrimitives.ReadInt64BigEndian(cell);
        var days = BinaryPrimitives.ReadInt32BigEndian(cell[8..]);
        var months = BinaryPrimitives.ReadInt32BigEndian(cell[12..]);
        var text = new AsciiBuilder(buffer);
        if ((time, days, months) is (long.MaxValue, int.MaxValue, int.MaxValue) or (long.MinValue, int.MinValue, int.MinValue))
        {
            text.Append(time > 0 ? "infinity"u8 : "-infinity"u8);
            return text;
        }

        var previous = 0;
        AppendPart(ref text, months / 12, " year"u8, ref previous);
        AppendPart(ref text, months % 12, " mon"u8, ref previous);
        AppendPart(ref text, days, " day"u8, ref previous);
        if (time != 0 || previous == 0)
        {
            AppendSign(ref text, time, previous);
            text.AppendClock((ulong)Int128.Abs(time));
        }

        return text;
    }

    private static void AppendPart(ref AsciiBuilder text, int count, scoped ReadOnlySpan<byte> unit, ref int previous)
    {
        if (count == 0)
            return;

        AppendSign(ref text, count, previous);
        text.Append(Math.Abs((long)count));
        text.Append(unit);
        if (count != 1)
            text.Append('s');
        previous = count;
    }

    // A part after a negative one gets a plus. Otherwise the SQL standard's style would apply the leading minus to it too.
    private static void AppendSign(ref AsciiBuilder text, long part, int previous)
    {
        if (previous != 0)
            text.Append(' ');
        if (part < 0 || previous < 0)
            text.Append(part < 0 ? '-' : '+');
    }
}
