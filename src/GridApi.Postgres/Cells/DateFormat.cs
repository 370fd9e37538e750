using System.Buffers.Binary;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Writes a <c>date</c> cell, which PostgreSQL sends as a count of days from 2000-01-01.</summary>
internal sealed class DateFormat : CellFormat
{
    public override bool Reads(uint type) => type is TypeOids.Date;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        var days = BinaryPrimitives.ReadInt32BigEndian(cell);
        if (SpecialValueText(days) is { } name)
        {
            writer.WriteStringValue(name);
            return;
        }

        var text = new AsciiBuilder(stackalloc byte[CalendarText.MaxBytes]);
        text.AppendIsoDay(days);
        writer.WriteStringValue(text.Written);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        var days = BinaryPrimitives.ReadInt32BigEndian(cell);
        if (SpecialValueText(days) is { } name)
            return name;

        var text = new AsciiBuilder(stackalloc byte[CalendarText.MaxBytes]);
        var era = text.AppendPostgresDay(days);
        return text.ToString() + era;
    }

    private static string? SpecialValueText(int days) => days switch { int.MaxValue => "infinity", int.MinValue => "-infinity", _ => null };
}
