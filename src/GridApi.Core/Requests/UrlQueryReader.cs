using System.Buffers;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads a query from a URL's parameters, by converting them to the equivalent JSON body.</summary>
internal static class UrlQueryReader
{
    /// <summary>The parameters that stay text even where they look like a list.</summary>
    private static readonly string[] TextParameters = ["filter", "search", "searchText"];

    public static Query Read(IEnumerable<KeyValuePair<string, string>> parameters, Grid grid) =>
        QueryReader.Read(ToBody(parameters, grid.Limits), grid);

    public static InputValue ToBody(IEnumerable<KeyValuePair<string, string>> parameters, Limits limits)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            foreach (var (name, text) in parameters)
            {
                json.WritePropertyName(name);
                WriteValue(name, text, json, limits);
            }

            json.WriteEndObject();
        }

        return JsonInput.Parse(body.WrittenMemory, InputPath.Root, limits);
    }

    private static void WriteValue(string name, string text, Utf8JsonWriter json, Limits limits)
    {
        UrlText.RejectNul(text, InputPath.Root[name]);
        if (string.IsNullOrWhiteSpace(text))
        {
            json.WriteNullValue();
        }
        else if (text.AsSpan().TrimStart() is ['[', .., ']'] && !TextParameters.Any(textName => InputValue.SameName(name, textName)))
        {
            JsonInput.Parse(text, InputPath.Root[name], limits).Json.WriteTo(json);
        }
        else
        {
            json.WriteStringValue(text);
        }
    }
}
