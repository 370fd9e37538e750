using System.Buffers;
using Npgsql;

namespace GridApi.Postgres.Cells;

/// <summary>Reads the raw bytes of one cell at a time into a pooled buffer.</summary>
internal sealed class CellBuffer : IDisposable
{
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(1024);

    /// <summary>The cell's bytes, which are valid until the next call. The cell must not be null.</summary>
    public ReadOnlySpan<byte> Read(NpgsqlDataReader reader, int ordinal, CellFormat format)
    {
        if (!format.Reads(reader.GetDataTypeOID(ordinal)))
        {
            throw new RetypedCellException();
        }

        // Only a cell that fills the buffer may be longer than it.
        var length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        if (length == buffer.Length && (int)reader.GetBytes(ordinal, 0, null, 0, 0) is var whole && whole > length)
        {
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = ArrayPool<byte>.Shared.Rent(whole);
            length = (int)reader.GetBytes(ordinal, 0, buffer, 0, whole);
        }

        return buffer.AsSpan(0, length);
    }

    public string ReadLiteral(NpgsqlDataReader reader, int ordinal, CellFormat format) => format.ToLiteral(Read(reader, ordinal, format));

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);
}
