using System.Buffers;
using System.Text.Json;
using GridApi.Core.Queries;
using GridApi.Postgres.Windows;
using RawCells = System.Collections.Generic.OrderedDictionary<string, System.ReadOnlyMemory<byte>>;

namespace GridApi.AspNetCore.Replies;

/// <summary>Where a browser table looks for a field's cell in a row: the nested members that lead to it.</summary>
internal sealed record CellPath(string Field, IReadOnlyList<string> Steps);

/// <summary>
/// Gives rows the shape that a table reads: nested objects for a dotted name, or an array. Each row is first written to a buffer as
/// usual. Its cells are then copied from there to their places, as raw JSON, so that no number loses a digit.
/// </summary>
internal sealed class RowShape
{
    private readonly Action<RawCells, Utf8JsonWriter> write;

    private RowShape(Action<RawCells, Utf8JsonWriter> write) => this.write = write;

    /// <summary>Adds a nested cell for each field with a dot in its name. It is null where there is none.</summary>
    public static RowShape? Nested(BoundQuery query) =>
        Nested(query.Fields.Select(field => new CellPath(field.Name, field.Name.Split('.'))));

    /// <summary>Keeps each row's members, and repeats cells at these paths. It is null where all are in place already.</summary>
    public static RowShape? Nested(IEnumerable<CellPath> paths)
    {
        List<CellPath> moved = [.. paths.Where(path => path.Steps is not [var only] || only != path.Field)];
        return moved.Count == 0 ? null : new((cells, json) =>
        {
            json.WriteStartObject();
            foreach (var name in cells.Keys)
            {
                json.WritePropertyName(name);
                WriteCell(name, cells, json);
            }

            // A JSON cell holds its own parts, so a path into it needs no copy.
            WriteMembers(moved.Where(path => !cells.ContainsKey(path.Steps[0])), depth: 0, cells, json);
            json.WriteEndObject();
        });
    }

    /// <summary>Each row as an array of these fields' cells. A null name gives a null cell.</summary>
    public static RowShape Array(IReadOnlyList<string?> fields) => new((cells, json) =>
    {
        json.WriteStartArray();
        foreach (var field in fields)
        {
            WriteCell(field, cells, json);
        }

        json.WriteEndArray();
    });

    /// <summary>Wraps an output, so that each row is reshaped before it is written there.</summary>
    public Output Wrap(IRowOutput target) => new(this, target);

    private static void WriteMembers(IEnumerable<CellPath> paths, int depth, RawCells cells, Utf8JsonWriter json)
    {
        foreach (var member in paths.GroupBy(path => path.Steps[depth]))
        {
            json.WritePropertyName(member.Key);
            if (member.FirstOrDefault(path => path.Steps.Count == depth + 1) is { } cell)
            {
                WriteCell(cell.Field, cells, json);
                continue;
            }

            json.WriteStartObject();
            WriteMembers(member, depth + 1, cells, json);
            json.WriteEndObject();
        }
    }

    private static void WriteCell(string? field, RawCells cells, Utf8JsonWriter json) =>
        json.WriteRawValue(field is not null && cells.TryGetValue(field, out var cell) ? cell.Span : "null"u8, skipInputValidation: true);

    internal sealed class Output(RowShape shape, IRowOutput target) : IRowOutput, IDisposable
    {
        private readonly ArrayBufferWriter<byte> row = new();
        private readonly RawCells cells = [];

        public Utf8JsonWriter Json => field ??= new(row, target.Json.Options);

        public void NameStrategy(string name) => target.NameStrategy(name);

        public ValueTask FlushIfFullAsync(CancellationToken ct)
        {
            Json.Flush();
            FindCells();
            shape.write(cells, target.Json);
            row.ResetWrittenCount();
            Json.Reset();
            return target.FlushIfFullAsync(ct);
        }

        public void Dispose() => Json.Dispose();

        private void FindCells()
        {
            cells.Clear();
            var reader = new Utf8JsonReader(row.WrittenSpan, new() { MaxDepth = int.MaxValue });
            reader.Read();
            while (reader.Read() && reader.TokenType is JsonTokenType.PropertyName)
            {
                var name = reader.GetString()!;
                reader.Read();
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                cells[name] = row.WrittenMemory[start..(int)reader.BytesConsumed];
            }
        }
    }
}
