using System.Buffers;
using System.Text.Json;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Exporting;

/// <summary>Formats the cells of the reader's row as JSON or as plain text, both as in replies, without allocating.</summary>
internal sealed class ExportRow : IDisposable
{
    private readonly CellBuffer cells = new();
    private readonly ArrayBufferWriter<byte> formatted = new();
    private readonly ArrayBufferWriter<byte> unescaped = new();
    private readonly Utf8JsonWriter jsonWriter;
    private readonly (DataType Type, CellFormat Format)[] columns;

    public ExportRow(BoundQuery query, IReadOnlyList<string> columnSql)
    {
        Query = query;
        Json = new(query.Fields, columnSql, []) { Labels = query.Query.WantsLabels ? query.Labels.Count : null };
        columns = [.. query.Fields.Select(field => (field.Type, CellFormats.For(field.Type)))];
        jsonWriter = new(formatted, CellJson.Options);
    }

    public BoundQuery Query { get; }

    public RowWriter Json { get; }

    public int Width => columns.Length;

    /// <summary>The cell, which must not be null, in PostgreSQL's binary format. It lasts until the next call.</summary>
    public ReadOnlySpan<byte> Raw(NpgsqlDataReader reader, int ordinal) => cells.Read(reader, ordinal, columns[ordinal].Format);

    /// <summary>The cell, which must not be null, in UTF-8. It lasts until the next call. NaN and the infinities are not numbers.</summary>
    public ReadOnlySpan<byte> Text(NpgsqlDataReader reader, int ordinal, out bool isNumber)
    {
        var (type, format) = columns[ordinal];
        var cell = Raw(reader, ordinal);
        if (format is TextFormat)
        {
            isNumber = false;
            return TextFormat.Repair(cell);
        }

        formatted.ResetWrittenCount();
        jsonWriter.Reset();
        format.WriteJson(cell, jsonWriter);
        jsonWriter.Flush();
        var json = formatted.WrittenSpan;

        // A whole JSON column stays JSON, so that the text "1" differs from the number.
        var isString = json[0] == '"' && (type.Kind is not FieldType.Json || type.IsJsonPart);
        var text = isString ? Unquote(json) : json;
        isNumber = (type.IsNumber || !isString)
            && char.IsAsciiDigit((char)text[^1]);
        return text;
    }

    /// <summary>Writes a cell of a GeoJSON feature, where a shape's rings must wind as RFC 7946 says.</summary>
    public void WriteOriented(NpgsqlDataReader reader, int ordinal, Utf8JsonWriter json)
    {
        if (columns[ordinal].Format is GeometryFormat shapes && !reader.IsDBNull(ordinal))
        {
            shapes.WriteJson(Raw(reader, ordinal), json, orientsRings: true);
        }
        else
        {
            Json.WriteCell(reader, ordinal, json);
        }
    }

    /// <summary>Some cells as one JSON array, which lasts until the next call.</summary>
    public ReadOnlySpan<byte> JsonArray(NpgsqlDataReader reader, int[] ordinals)
    {
        formatted.ResetWrittenCount();
        jsonWriter.Reset();
        jsonWriter.WriteStartArray();
        foreach (var ordinal in ordinals)
        {
            Json.WriteCell(reader, ordinal, jsonWriter);
        }

        jsonWriter.WriteEndArray();
        jsonWriter.Flush();
        return formatted.WrittenSpan;
    }

    public void Dispose()
    {
        jsonWriter.Dispose();
        cells.Dispose();
        Json.Dispose();
    }

    private ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> json) => json.Contains((byte)'\\') ? Unescape(json) : json[1..^1];

    private ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        reader.Read();
        var text = unescaped.GetSpan(json.Length);
        return text[..reader.CopyString(text)];
    }
}
