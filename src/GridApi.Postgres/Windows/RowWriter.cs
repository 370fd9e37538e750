using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Grids;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Ordering;
using Npgsql;

namespace GridApi.Postgres.Windows;

/// <summary>Says what to select for a window's rows, and writes them from the reader's bytes straight to JSON.</summary>
internal sealed class RowWriter : IDisposable
{
    private readonly (JsonEncodedText Name, CellFormat Format)[] fields;
    private readonly (int Ordinal, CellFormat Format)[] terms;
    private readonly List<string> selected;
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(1024);

    public RowWriter(IReadOnlyList<Field> fields, IReadOnlyList<string> columns, IReadOnlyList<OrderTerm> positionTerms)
    {
        this.fields =
            [.. fields.Select(field => (JsonEncodedText.Encode(field.Name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping), CellFormats.For(field.Type)))];
        selected = [.. this.fields.Zip(columns, (field, column) => field.Format.Select(column))];
        terms = [.. positionTerms.Select(Locate)];
    }

    /// <summary>The fields, then those order terms that are not among them.</summary>
    public IReadOnlyList<string> Selected => selected;

    /// <summary>Null where rows get no <c>_id</c>.</summary>
    public RowIds? Ids { get; init; }

    public void Write(NpgsqlDataReader reader, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        for (var ordinal = 0; ordinal < fields.Length; ordinal++)
        {
            json.WritePropertyName(fields[ordinal].Name);
            WriteCell(reader, ordinal, json);
        }

        Ids?.Write(this, reader, json);
        json.WriteEndObject();
    }

    public void WriteCell(NpgsqlDataReader reader, int ordinal, Utf8JsonWriter json)
    {
        if (reader.IsDBNull(ordinal))
        {
            json.WriteNullValue();
        }
        else
        {
            fields[ordinal].Format.WriteJson(Cell(reader, ordinal), json);
        }
    }

    public RowPosition? PositionOf(NpgsqlDataReader reader) => terms.Length == 0
        ? null
        : new([.. terms.Select(term => reader.IsDBNull(term.Ordinal) ? null : term.Format.ToLiteral(Cell(reader, term.Ordinal)))]);

    public void Dispose()
    {
        Ids?.Dispose();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private (int, CellFormat) Locate(OrderTerm term)
    {
        var format = term.Format;
        var sql = format.Select(term.Sql);
        if (!selected.Contains(sql))
        {
            selected.Add(sql);
        }

        return (selected.IndexOf(sql), format);
    }

    private ReadOnlySpan<byte> Cell(NpgsqlDataReader reader, int ordinal)
    {
        var length = (int)reader.GetBytes(ordinal, 0, null, 0, 0);
        if (length > buffer.Length)
        {
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = ArrayPool<byte>.Shared.Rent(length);
        }

        return length == 0 ? [] : buffer.AsSpan(0, (int)reader.GetBytes(ordinal, 0, buffer, 0, length));
    }
}
