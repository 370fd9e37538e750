using System.Buffers.Binary;

namespace GridApi.Postgres.Cells;

/// <summary>Walks through a cell that holds other values.</summary>
internal ref struct CellReader(ReadOnlySpan<byte> cell)
{
    private ReadOnlySpan<byte> rest = cell;

    public byte ReadByte() => Take(1)[0];

    public int ReadInt32() => BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)));

    /// <summary>Reads a length and that many bytes. False for a null.</summary>
    public bool TryReadValue(out ReadOnlySpan<byte> value)
    {
        var length = ReadInt32();
        value = Take(Math.Max(length, 0));
        return length >= 0;
    }

    public ReadOnlySpan<byte> Take(int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }
}
