using System.Text.Json;

namespace GridApi.Postgres.Importing;

/// <summary>What became of a file's rows. The warnings name whatever else of the file was left out or assumed.</summary>
internal sealed record ImportResult(long Inserted, long Updated, long Unchanged, IReadOnlyList<string> Warnings)
{
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("inserted"u8, Inserted);
        json.WriteNumber("updated"u8, Updated);
        json.WriteNumber("unchanged"u8, Unchanged);
        if (Warnings.Count > 0)
        {
            json.WritePropertyName("warnings"u8);
            JsonSerializer.Serialize(json, Warnings);
        }

        json.WriteEndObject();
    }
}
