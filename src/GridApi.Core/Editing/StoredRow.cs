using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Editing;

/// <summary>A row read for an edit. Each cell is the JSON text that a query would return.</summary>
/// <param name="Grid">Its grid.</param>
/// <param name="Cells">The JSON of each field, by name.</param>
/// <param name="Version">Null for a row that a dry run made up, or that the grid no longer shows.</param>
internal sealed record StoredRow(Grid Grid, IReadOnlyDictionary<string, string> Cells, string? Version)
{
    private static readonly JsonDocumentOptions AsDeepAsRequests = new() { MaxDepth = 1000 };

    /// <summary>For each <c>editableWhen</c> predicate, in order, whether it held when the row was locked.</summary>
    public IReadOnlyList<bool> PredicateResults { get; init; } = [];

    /// <summary>The key's value as JSON, or a composite key's array.</summary>
    public string KeyJson => Grid.Key is [var only] ? Cells[only.Name] : $"[{string.Join(',', Grid.Key.Select(part => Cells[part.Name]))}]";

    /// <summary>The key in the format of <c>_id</c> and <c>rows/{key}</c>.</summary>
    public string Id => KeyJson is ['"', ..] text ? JsonElement.Parse(text).GetString()! : KeyJson;

    /// <summary>A cell's value, or null for one that was not read, and for JSON that is deeper than any request can be.</summary>
    public InputValue? Read(Field field)
    {
        try
        {
            return Cells.TryGetValue(field.Name, out var json) ? new(JsonElement.Parse(json, AsDeepAsRequests), InputPath.Root) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Write(Utf8JsonWriter json, bool withId, bool isDeleted = false)
    {
        json.WriteStartObject();
        foreach (var field in Grid.Fields)
        {
            json.WritePropertyName(field.Name);
            json.WriteRawValue(Cells[field.Name], skipInputValidation: true);
        }

        json.WriteString(RowMembers.Version, Version);
        if (withId)
        {
            json.WriteString("_id"u8, Id);
        }

        if (isDeleted)
        {
            json.WriteString("_action"u8, "delete"u8);
        }

        json.WriteEndObject();
    }

    /// <summary>The JSON text that the action writes, escaped as replies are.</summary>
    public static string ToJson(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true }))
        {
            write(json);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }
}
