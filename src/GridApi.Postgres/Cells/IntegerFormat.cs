using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Integers of two, four and eight bytes.</summary>
internal sealed class IntegerFormat : CellFormat
{
    /// <summary>The largest integer that is written as a JSON number. Past it, JavaScript's numbers skip integers.</summary>
    public const long LargestNumber = 1L << 53;

    public override bool Reads(uint type) => type is TypeOids.Int2 or TypeOids.Int4 or TypeOids.Int8;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        var value = Read(cell);
        if (value is >= -LargestNumber and <= LargestNumber)
        {
            writer.WriteNumberValue(value);
            return;
        }

        var text = new AsciiBuilder(stackalloc byte[20]);
        text.Append(value);
        writer.WriteStringValue(text.Written);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell) => Read(cell).ToString(CultureInfo.InvariantCulture);

    private static long Read(ReadOnlySpan<byte> cell) => cell.Length switch
    {
        sizeof(short) => BinaryPrimitives.ReadInt16BigEndian(cell),
        sizeof(int) => BinaryPrimitives.ReadInt32BigEndian(cell),
        _ => BinaryPrimitives.ReadInt64BigEndian(cell),
    };
}
