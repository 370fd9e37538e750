using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>
/// Writes a <c>numeric</c> cell: as a JSON number if a double holds it exactly, and else as a string. PostgreSQL sends it as four 16-bit
/// words (the count of its groups, the first group's power of 10,000, the sign and the scale), and then its digits in groups of four.
/// </summary>
internal sealed class NumericFormat : CellFormat
{
    private const int HeaderWords = 4;
    private const int GroupDigits = 4;
    private const int StackBytes = 128;

    // A double keeps 15 digits of any number down to 1e-307.
    private const int SafeDigits = 15;
    private const int SafeLeadingZeros = 306;

    private const ushort Negative = 0x4000;
    private const ushort NotANumber = 0xC000;
    private const ushort Infinity = 0xD000;
    private const ushort NegativeInfinity = 0xF000;

    public override bool Reads(uint type) => type is TypeOids.Numeric;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        if (SpecialValueText(cell) is { } name)
        {
            writer.WriteStringValue(name);
            return;
        }

        var size = MaxTextBytes(cell);
        var text = new AsciiBuilder(size <= StackBytes ? stackalloc byte[StackBytes] : new byte[size]);
        AppendDigits(cell, ref text);
        if (SurvivesAsDouble(text.Written.TrimStart((byte)'-')))
            writer.WriteRawValue(text.Written, skipInputValidation: true);
        else
            writer.WriteStringValue(text.Written);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        if (SpecialValueText(cell) is { } name)
            return name;

        var text = new AsciiBuilder(new byte[MaxTextBytes(cell)]);
        AppendDigits(cell, ref text);
        return text.ToString();
    }

    private static string? SpecialValueText(ReadOnlySpan<byte> cell) => Sign(cell) switch
    {
        NotANumber => "NaN",
        Infinity => "Infinity",
        NegativeInfinity => "-Infinity",
        _ => null,
    };

    // The most bytes that the text takes: the sign, the whole groups, the point, and the fraction up to the end of its last group.
    private static int MaxTextBytes(ReadOnlySpan<byte> cell) => 2 + ((Math.Max((int)Weight(cell), 0) + 2) * GroupDigits) + Scale(cell);

    private static void AppendDigits(ReadOnlySpan<byte> cell, ref AsciiBuilder text)
    {
        if (Sign(cell) == Negative)
            text.Append('-');

        var highest = Math.Max((int)Weight(cell), 0);
        for (var power = highest; power >= 0; power--)
            text.AppendPadded(Group(cell, power), power == highest ? 1 : GroupDigits);

        int remaining = Scale(cell);
        if (remaining > 0)
            text.Append('.');
        for (var power = -1; remaining > 0; power--, remaining -= GroupDigits)
            text.AppendPadded(Group(cell, power), GroupDigits);
        text.Cut(-remaining);
    }

    private static bool SurvivesAsDouble(ReadOnlySpan<byte> digits)
    {
        if (digits.Length <= SafeDigits)
            return true;

        var first = digits.IndexOfAnyInRange((byte)'1', (byte)'9');
        if (first < 0)
            return true;

        var last = digits.LastIndexOfAnyInRange((byte)'1', (byte)'9');
        var point = digits.IndexOf((byte)'.') is >= 0 and var found ? found : digits.Length;
        var significant = last - first + (first < point && point < last ? 0 : 1);
        return significant <= SafeDigits
            && first - point - 1 <= SafeLeadingZeros
            && long.TryParse(digits[..point], CultureInfo.InvariantCulture, out var whole)
            && whole <= IntegerFormat.LargestNumber;
    }

    private static ushort Group(ReadOnlySpan<byte> cell, int power)
    {
        var index = Weight(cell) - power;
        return index >= 0 && index < Word(cell, 0) ? Word(cell, HeaderWords + index) : (ushort)0;
    }

    private static short Weight(ReadOnlySpan<byte> cell) => (short)Word(cell, 1);

    private static ushort Sign(ReadOnlySpan<byte> cell) => Word(cell, 2);

    private static ushort Scale(ReadOnlySpan<byte> cell) => Word(cell, 3);

    private static ushort Word(ReadOnlySpan<byte> cell, int index) => BinaryPrimitives.ReadUInt16BigEndian(cell[(index * 2)..]);
}
