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
        var start = length;
        for (; width > 0 || number > 0; width--, number /= 10)
            buffer[length++] = (byte)('0' + (number % 10));
        buffer[start..length].Reverse();
    }

    public void Cut(int count) => length -= count;

    public override readonly string ToString() => Encoding.ASCII.GetString(Written);
}
