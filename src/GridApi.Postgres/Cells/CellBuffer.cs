using GridApi.Core.Input;
using Npgsql;

namespace GridApi.Postgres.Cells;

/// <summary>Reads the raw bytes of one cell at a time into a pooled buffer.</summary>
internal sealed class CellBuffer : IDisposable
{
    private byte[] buffer = BufferPool.Rent<byte>(1024);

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
            BufferPool.Return(buffer);
            buffer = BufferPool.Rent<byte>(whole);
            length = (int)reader.GetBytes(ordinal, 0, buffer, 0, whole);
        }

        return buffer.AsSpan(0, length);
    }

    public string ReadLiteral(NpgsqlDataReader reader, int ordinal, CellFormat format) => format.ToLiteral(Read(reader, ordinal, format));

    public void Dispose() => BufferPool.Return(buffer);
}
