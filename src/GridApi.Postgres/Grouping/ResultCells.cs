using System.Buffers;
using System.Text.Json;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Grouping;

/// <summary>The select list of a statement over groups, and the reader of its cells.</summary>
internal sealed class ResultCells : IDisposable
{
    private readonly List<(string Sql, CellFormat Format)> columns = [];
    private readonly CellBuffer buffer = new();

    public string Selected => string.Join(", ", columns.Select(column => column.Sql));

    public static byte[] BuildJson(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, CellJson.Options))
        {
            write(json);
        }

        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>Adds a value to the select list, and returns its ordinal.</summary>
    public int Add(ResultOperand value)
    {
        var format = CellFormats.For(value.Type);
        columns.Add((format.Select(value.Sql), format));
        return columns.Count - 1;
    }

    public void Write(NpgsqlDataReader reader, int ordinal, Utf8JsonWriter json)
    {
        if (reader.IsDBNull(ordinal))
        {
            json.WriteNullValue();
        }
        else
        {
            columns[ordinal].Format.WriteJson(buffer.Read(reader, ordinal, columns[ordinal].Format), json);
        }
    }

    public void WriteMembers(NpgsqlDataReader reader, List<(string Name, int Ordinal)> members, Utf8JsonWriter json)
    {
        foreach (var (name, ordinal) in members)
        {
            json.WritePropertyName(name);
            Write(reader, ordinal, json);
        }
    }

    public byte[] ToObject(NpgsqlDataReader reader, List<(string Name, int Ordinal)> members) => BuildJson(json =>
    {
        json.WriteStartObject();
        WriteMembers(reader, members, json);
        json.WriteEndObject();
    });

    public JsonElement ToJson(NpgsqlDataReader reader, int ordinal) =>
        JsonElement.Parse(BuildJson(json => Write(reader, ordinal, json)), new() { MaxDepth = int.MaxValue });

    public string? ToLiteral(NpgsqlDataReader reader, int ordinal) =>
        reader.IsDBNull(ordinal) ? null : buffer.ReadLiteral(reader, ordinal, columns[ordinal].Format);

    public void Dispose() => buffer.Dispose();
}
