using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace GridApi.Postgres.Cells;

/// <summary>The built-in text types, whose binary form is their UTF-8.</summary>
internal class TextFormat : CellFormat
{
    // The writer rejects a string past 166 MB in one piece, and a cell may hold a gigabyte.
    private const int SegmentBytes = 1 << 20;

    /// <summary>The same bytes where they are UTF-8; otherwise a copy with U+FFFD for each broken sequence.</summary>
    public static ReadOnlySpan<byte> Repair(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? text : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text));

    public override bool Reads(uint type) => type is TypeOids.Text or TypeOids.Varchar or TypeOids.Bpchar or TypeOids.Name;

    public sealed override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        var text = Repair(cell);
        if (text.Length <= SegmentBytes)
        {
            writer.WriteStringValue(text);
            return;
        }

        for (; text.Length > SegmentBytes; text = text[SegmentBytes..])
            writer.WriteStringValueSegment(text[..SegmentBytes], isFinalSegment: false);
        writer.WriteStringValueSegment(text, isFinalSegment: true);
    }

    public sealed override string ToLiteral(ReadOnlySpan<byte> cell) => Encoding.UTF8.GetString(cell);
}
