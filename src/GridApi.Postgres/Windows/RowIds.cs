using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Queries;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Writes each row's <c>_id</c>. It is always text, as browser grids need, and a key has the format of <c>rows/{key}</c>.
/// </summary>
internal sealed class RowIds : IDisposable
{
    private const int DigestBytes = 8;

    private readonly ArrayBufferWriter<byte> formatted = new();
    private readonly Utf8JsonWriter jsonWriter;
    private readonly TieBreak source;
    private readonly int[] ordinals;
    private readonly int addressTerms;
    private long index;

    private RowIds(BoundQuery query)
    {
        var fields = query.Fields.ToList();
        jsonWriter = new(formatted, CellJson.Options);
        source = query.Order.TieBreak;
        ordinals = [.. (SortBinder.IdentifyingFields(query.Grid) ?? fields).Select(field => fields.IndexOf(field))];
        addressTerms = query.Grid.Table.HasChildren ? 2 : 1;
        index = query.Query.Window.Start;
    }

    public static RowIds? For(BoundQuery query) => query.Query.HasRowIds ? new(query) : null;

    public void Write(RowWriter row, NpgsqlDataReader reader, Utf8JsonWriter json)
    {
        json.WritePropertyName("_id"u8);
        if (source is TieBreak.RowAddress)
        {
            json.WriteStringValue(string.Concat(row.PositionOf(reader)!.Values.TakeLast(addressTerms)));
            return;
        }

        var cells = Format(row, reader);
        if (source is TieBreak.AllFields)
        {
            // Only the index tells equal rows apart. The digest keeps an id from passing to another row under another sort.
            var digest = Convert.ToHexStringLower(SHA256.HashData(cells), 0, DigestBytes);
            json.WriteStringValue(string.Create(CultureInfo.InvariantCulture, $"{digest}-{index++}"));
        }
        else if (ordinals.Length > 1)
        {
            json.WriteStringValue(cells);
        }
        else if (cells[1] == '"')
        {
            json.WriteRawValue(cells[1..^1], skipInputValidation: true);
        }
        else
        {
            json.WriteStringValue(cells[1..^1]);
        }
    }

    public void Dispose() => jsonWriter.Dispose();

    /// <summary>The identifying cells as a JSON array.</summary>
    private ReadOnlySpan<byte> Format(RowWriter row, NpgsqlDataReader reader)
    {
        formatted.ResetWrittenCount();
        jsonWriter.Reset();
        jsonWriter.WriteStartArray();
        foreach (var ordinal in ordinals)
        {
            row.WriteCell(reader, ordinal, jsonWriter);
        }

        jsonWriter.WriteEndArray();
        jsonWriter.Flush();
        return formatted.WrittenSpan;
    }
}
