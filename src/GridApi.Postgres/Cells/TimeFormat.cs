using System.Buffers.Binary;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Writes a <c>time</c> cell, which PostgreSQL sends as microseconds from midnight, up to and including 24:00:00.</summary>
internal sealed class TimeFormat : CellFormat
{
    public override bool Reads(uint type) => type is TypeOids.Time;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) =>
        writer.WriteStringValue(Format(cell, stackalloc byte[CalendarText.MaxBytes]).Written);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => Format(cell, stackalloc byte[CalendarText.MaxBytes]).ToString();

    private static AsciiBuilder Format(ReadOnlySpan<byte> cell, Span<byte> buffer)
    {
        var text = new AsciiBuilder(buffer);
        text.AppendClock(BinaryPrimitives.ReadUInt64BigEndian(cell));
        return text;
    }
}
