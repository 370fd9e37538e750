using System.Buffers;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Exporting.Formats;

/// <summary>A GeoJSON FeatureCollection. The first geometry field is the geometry, and the other fields are properties.</summary>
internal sealed class FeatureWriter : ExportWriter
{
    private readonly ExportRow row;
    private readonly Utf8JsonWriter json;
    private readonly JsonEncodedText[] names;
    private readonly int[] key;
    private readonly int geometry;
    private bool hasFeatures;

    private FeatureWriter(ExportRow row)
    {
        var fields = row.Query.Fields.ToList();
        this.row = row;
        json = new(Output, CellJson.Options);
        names = [.. fields.Select(field => JsonEncodedText.Encode(field.Name, CellJson.Options.Encoder))];
        key = [.. row.Query.Grid.Key.Select(field => fields.IndexOf(field))];
        geometry = fields.FindIndex(field => field.Type.Kind is FieldType.Geometry);
    }

    public static ExportFormat Format { get; } =
        new("geojson", "application/geo+json", row => new FeatureWriter(row)) { NeedsGeometry = true };

    public override ValueTask StartAsync()
    {
        Output.Write("""{"type":"FeatureCollection","features":["""u8);
        return default;
    }

    public override ValueTask WriteRowAsync(NpgsqlDataReader reader)
    {
        Output.Write(hasFeatures ? ",\n"u8 : "\n"u8);
        hasFeatures = true;
        json.Reset();
        json.WriteStartObject();
        json.WriteString("type"u8, "Feature"u8);
        WriteId(reader);
        json.WritePropertyName("geometry"u8);
        row.WriteOriented(reader, geometry, json);
        json.WriteStartObject("properties"u8);
        for (var ordinal = 0; ordinal < names.Length; ordinal++)
        {
            if (ordinal != geometry)
            {
                json.WritePropertyName(names[ordinal]);
                row.WriteOriented(reader, ordinal, json);
            }
        }

        json.WriteEndObject();
        json.WriteEndObject();
        json.Flush();
        return default;
    }

    public override ValueTask FinishAsync()
    {
        Output.Write("\n]}\n"u8);
        return default;
    }

    public override async ValueTask DisposeAsync()
    {
        await json.DisposeAsync();
        await base.DisposeAsync();
    }

    // GeoJSON allows only a number or a string as an id.
    private void WriteId(NpgsqlDataReader reader)
    {
        if (key.Length > 1)
        {
            json.WriteString("id"u8, row.JsonArray(reader, key));
        }
        else if (key is [var only] && !reader.IsDBNull(only))
        {
            json.WritePropertyName("id"u8);
            var text = row.Text(reader, only, out var isNumber);
            if (isNumber)
                row.Json.WriteCell(reader, only, json);
            else
                json.WriteStringValue(text);
        }
    }
}
