using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>A bytea, written as base64.</summary>
internal sealed class BinaryFormat : CellFormat
{
    // The writer limits the size of one piece, and a cell may hold a gigabyte.
    private const int SegmentBytes = 3 << 18;

    public override bool Reads(uint type) => type is TypeOids.Bytea;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        for (; cell.Length > SegmentBytes; cell = cell[SegmentBytes..])
            writer.WriteBase64StringSegment(cell[..SegmentBytes], isFinalSegment: false);
        writer.WriteBase64StringSegment(cell, isFinalSegment: true);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell) => @"\x" + Convert.ToHexStringLower(cell);
}
