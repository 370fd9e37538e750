using System.Buffers;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>Reads a query from a URL's parameters, as the body that says the same.</summary>
internal static class UrlQueryReader
{
    public static Query Read(IEnumerable<KeyValuePair<string, string>> parameters, Grid grid)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            foreach (var (name, text) in parameters)
            {
                json.WritePropertyName(name);
                WriteValue(name, text, json, grid.Limits);
            }

            json.WriteEndObject();
        }

        return QueryReader.Read(JsonInput.Parse(body.WrittenMemory, Place.Root, grid.Limits), grid);
    }

    private static void WriteValue(string name, string text, Utf8JsonWriter json, Limits limits)
    {
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw RequestException.Invalid(Place.Root[name], "PostgreSQL cannot hold the character NUL (%00). Remove it.");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            json.WriteNullValue();
        }
        else if (Sent.SameName(name, "filter")
            ? text.AsSpan().Trim() is ['{' or '[', ..] or "null"
            : text.AsSpan().TrimStart() is ['[', .., ']'] && !Sent.SameName(name, "search"))
        {
            var value = JsonInput.Parse(text, Place.Root[name], limits);
            (value.IsMissing ? Sent.Of<string?>(null, value.Place) : value).Json.WriteTo(json);
        }
        else
        {
            json.WriteStringValue(text);
        }
    }
}
