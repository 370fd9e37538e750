using System.Runtime.CompilerServices;
using System.Text.Json;
using GridApi.Core.Grids;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Windows;

/// <summary>Says what to select for a window's rows, and writes them from the reader's bytes straight to JSON.</summary>
internal sealed class RowWriter : IDisposable
{
    private static readonly ConditionalWeakTable<Field, StrongBox<(JsonEncodedText, CellFormat)>> EncodedFields = [];

    private readonly (JsonEncodedText Name, CellFormat Format)[] fields;
    private readonly CellBuffer cells = new();
    private readonly RowPositionReader positions;
    private readonly bool hasPositions;

    public RowWriter(
        IReadOnlyList<Field> fields, IReadOnlyList<string> columns, IReadOnlyList<OrderTerm> positionTerms, bool isRaw = false)
    {
        this.fields = [.. fields.Select(field => EncodedFields.GetValue(field, Encode).Value)];
        positions = new(positionTerms, isRaw ? columns : this.fields.Zip(columns, (field, column) => field.Format.Select(column)));
        hasPositions = positionTerms.Count > 0;
    }

    /// <summary>The fields, then those order terms that are not among them.</summary>
    public IReadOnlyList<string> Selected => positions.Selected;

    /// <summary>The writer of each row's <c>_id</c>, or null where rows get none.</summary>
    public RowIds? Ids { get; init; }

    /// <summary>How many of the last fields go in <c>_labels</c>; null where rows get no such member.</summary>
    public int? Labels { get; init; }

    public void Write(NpgsqlDataReader reader, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        var firstLabel = fields.Length - (Labels ?? 0);
        WriteMembers(reader, 0, firstLabel, json);
        if (Labels is not null)
        {
            json.WriteStartObject(RowMembers.Labels);
            WriteMembers(reader, firstLabel, fields.Length, json);
            json.WriteEndObject();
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
            fields[ordinal].Format.WriteJson(cells.Read(reader, ordinal, fields[ordinal].Format), json);
        }
    }

    public RowPosition? PositionOf(NpgsqlDataReader reader) => hasPositions ? positions.Read(reader) : null;

    public void Dispose()
    {
        Ids?.Dispose();
        positions.Dispose();
        cells.Dispose();
    }

    private void WriteMembers(NpgsqlDataReader reader, int first, int end, Utf8JsonWriter json)
    {
        for (var ordinal = first; ordinal < end; ordinal++)
        {
            json.WritePropertyName(fields[ordinal].Name);
            WriteCell(reader, ordinal, json);
        }
    }

    private static StrongBox<(JsonEncodedText, CellFormat)> Encode(Field field) =>
        new((JsonEncodedText.Encode(field.Name, CellJson.Options.Encoder), CellFormats.For(field.Type)));
}
