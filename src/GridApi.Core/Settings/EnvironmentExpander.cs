using System.Buffers;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>Replaces <c>${NAME}</c> inside strings, after parsing, so that no variable can change the file's structure.</summary>
internal static partial class EnvironmentExpander
{
    public static InputValue Expand(InputValue settings, Func<string, string?> environment, SettingErrors errors)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            Copy(settings, json, environment, errors);
        }

        return settings with { Json = JsonElement.Parse(buffer.WrittenSpan, new JsonDocumentOptions { MaxDepth = int.MaxValue }) };
    }

    /// <summary>Escapes a text so that expanding it gives the text back.</summary>
    public static string Escape(string text) => Reference().Replace(text, match => "$" + match.Value);

    private static void Copy(InputValue input, Utf8JsonWriter json, Func<string, string?> environment, SettingErrors errors)
    {
        if (input.IsObject)
        {
            json.WriteStartObject();
            foreach (var (name, value) in input.Members())
            {
                json.WritePropertyName(name);
                Copy(value, json, environment, errors);
            }

            json.WriteEndObject();
        }
        else if (input.IsArray)
        {
            json.WriteStartArray();
            foreach (var item in input.Items())
            {
                Copy(item, json, environment, errors);
            }

            json.WriteEndArray();
        }
        else if (input.IsString)
        {
            json.WriteStringValue(errors.Read(input, text => ExpandText(text, environment)) ?? input.AsString());
        }
        else
        {
            input.Json.WriteTo(json);
        }
    }

    private static string ExpandText(InputValue text, Func<string, string?> environment) => Reference().Replace(text.AsString(), match =>
    {
        if (match.Groups["escape"].Length > 0)
        {
            return match.Value[1..];
        }

        var name = match.Groups["name"].Value;
        return environment(name) ?? throw text.Invalid($"The environment variable {name} is not set. Set it first.");
    });

    [GeneratedRegex(@"(?<escape>\$*)\$\{(?<name>[A-Za-z_][A-Za-z0-9_]*)\}")]
    private static partial Regex Reference();
}
