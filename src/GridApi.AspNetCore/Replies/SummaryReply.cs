using System.Text.Json;
using GridApi.Postgres.Grouping;

namespace GridApi.AspNetCore.Replies;

/// <summary>Writes totals and a pivot's columns, under each route's names.</summary>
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

    public static void WriteForMui(Utf8JsonWriter json, Summary? summary)
    {
        WriteTotals(json, "aggregateRow", summary);
        if (summary?.Pivot is { } pivot)
        {
            WriteTree(json, "pivotColumns", pivot.Select(column => column.Key!), depth: 0);
        }
    }

    public static void WriteForAgGrid(Utf8JsonWriter json, Summary? summary)
    {
        WriteTotals(json, "grandTotalData", summary);
        if (summary?.Pivot is { } pivot)
        {
            WriteNames(json, "pivotResultFields", pivot);
        }
    }

    private static void WriteTotals(Utf8JsonWriter json, string name, Summary? summary)
    {
        if (summary?.Totals is { } totals)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(totals, skipInputValidation: true);
        }
    }

    private static void WriteNames(Utf8JsonWriter json, string name, IReadOnlyList<GroupColumn> pivot)
    {
        json.WriteStartArray(name);
        foreach (var column in pivot)
        {
            json.WriteStringValue(column.Name);
        }

        json.WriteEndArray();
    }

    private static void WriteTree(Utf8JsonWriter json, string name, IEnumerable<PivotKey> keys, int depth)
    {
        json.WriteStartArray(name);
        foreach (var branch in keys.GroupBy(key => key.Parts[depth].Label))
        {
            var parts = branch.First().Parts;
            json.WriteStartObject();
            json.WriteString("key", branch.Key);
            json.WriteString("group", parts[depth].Text);
            if (depth + 1 < parts.Count)
            {
                WriteTree(json, "children", branch, depth + 1);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
