using System.Text.Json;
using GridApi.Postgres.Windows;

namespace GridApi.AspNetCore.Replies;

/// <summary>Writes totals and a pivot's columns.</summary>
internal static class SummaryReply
{
    public static void Write(Utf8JsonWriter json, Summary? summary)
    {
        WriteTotals(json, "totals", summary);
        if (summary?.Pivot is not { } pivot)
        {
            return;
        }

        WriteNames(json, "pivotFields", pivot);
        json.WriteStartArray("pivotColumns");
        foreach (var column in pivot)
        {
            json.WriteStartObject();
            json.WriteString("field", column.Name);
            json.WriteStartArray("keys");
            foreach (var part in column.Key!.Parts)
            {
                json.WriteRawValue(part.Value.GetRawText(), skipInputValidation: true);
            }

            json.WriteEndArray();
            json.WriteString("aggregate", column.Aggregate.Name);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteTotals(Utf8JsonWriter json, string name, Summary? summary)
    {
        if (summary?.Totals is { } totals)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(totals, skipInputValidation: true);
        }
    }

    public static void WriteNames(Utf8JsonWriter json, string name, IReadOnlyList<GroupColumn> pivot)
    {
        json.WriteStartArray(name);
        foreach (var column in pivot)
        {
            json.WriteStringValue(column.Name);
        }

        json.WriteEndArray();
    }
}
