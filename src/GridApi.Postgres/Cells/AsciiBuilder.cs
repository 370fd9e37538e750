using System.Globalization;
using System.Text;

namespace GridApi.Postgres.Cells;

/// <summary>Builds text in a buffer that the caller has sized, without allocating.</summary>
internal ref struct AsciiBuilder(Span<byte> buffer)
{
    private readonly Span<byte> buffer = buffer;
    private int length;

    public readonly ReadOnlySpan<byte> Written => buffer[..length];

    public void Append(char symbol) => buffer[length++] = (byte)symbol;

    public void Append(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(buffer[length..]);
        length += text.Length;
    }

    public void Append(long number)
    {
        if (!number.TryFormat(buffer[length..], out var written, provider: CultureInfo.InvariantCulture))
            throw new InvalidOperationException("The buffer is too small.");
        length += written;
    }

    /// <summary>Writes a number that is not negative, with zeros before it up to the width.</summary>
    public void AppendPadded(long number, int width)
    {
        // Unsigned division by a constant is the cheaper kind, and every date, time and numeric of a reply passes through here.
        var rest = (ulong)number;
        var digits = buffer.Slice(length, Math.Max(width, DigitsOf(rest)));
        for (var index = digits.Length - 1; index >= 0; index--)
        {
            (rest, var digit) = Math.DivRem(rest, 10);
            digits[index] = (byte)('0' + digit);
        }

        length += digits.Length;
    }

    public void Cut(int count) => length -= count;

    public override readonly string ToString() => Encoding.ASCII.GetString(Written);

    private static int DigitsOf(ulong number)
    {
        var digits = 0;
        for (var bound = 1UL; bound <= number; bound *= 10)
        {
            digits++;
        }

        return digits;
    }
}
