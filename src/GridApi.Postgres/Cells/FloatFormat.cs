using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Floats of four and eight bytes, each in the fewest digits that read back to it.</summary>
internal sealed class FloatFormat : CellFormat
{
    public override bool Reads(uint type) => type is TypeOids.Float4 or TypeOids.Float8;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        var isSingle = cell.Length == sizeof(float);
        var value = isSingle ? BinaryPrimitives.ReadSingleBigEndian(cell) : BinaryPrimitives.ReadDoubleBigEndian(cell);
        if (!double.IsFinite(value))
            writer.WriteStringValue(ToLiteral(cell));
        else if (isSingle)
            writer.WriteNumberValue((float)value);
        else
            writer.WriteNumberValue(value);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell) => cell.Length == sizeof(float)
        ? BinaryPrimitives.ReadSingleBigEndian(cell).ToString("R", CultureInfo.InvariantCulture)
        : BinaryPrimitives.ReadDoubleBigEndian(cell).ToString("R", CultureInfo.InvariantCulture);
}
