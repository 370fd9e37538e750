using System.Buffers;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>Replaces <c>${NAME}</c> inside strings, after parsing, so that no variable can change the file's structure.</summary>
internal static partial class EnvironmentExpander
{
    public static Sent Expand(Sent settings, Func<string, string?> environment)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            Copy(settings, json, environment);
        }

        return settings with { Json = JsonElement.Parse(buffer.WrittenSpan, new JsonDocumentOptions { MaxDepth = int.MaxValue }) };
    }

    /// <summary>Spells a text so that it reads back unchanged.</summary>
    public static string Escape(string text) => Reference().Replace(text, match => "$" + match.Value);

    private static void Copy(Sent sent, Utf8JsonWriter json, Func<string, string?> environment)
    {
        if (sent.IsObject)
        {
            json.WriteStartObject();
            foreach (var (name, value) in sent.Members())
            {
                json.WritePropertyName(name);
                Copy(value, json, environment);
            }

            json.WriteEndObject();
        }
        else if (sent.IsArray)
        {
            json.WriteStartArray();
            foreach (var item in sent.Items())
            {
                Copy(item, json, environment);
            }

            json.WriteEndArray();
        }
        else if (sent.IsString)
        {
            json.WriteStringValue(Reference().Replace(sent.AsString(), match =>
                match.Groups["escape"].Length > 0 ? match.Value[1..]
                : environment(match.Groups["name"].Value)
                    ?? throw sent.Invalid($"The environment variable {match.Groups["name"].Value} is not set. Set it first.")));
        }
        else
        {
            sent.Json.WriteTo(json);
        }
    }

    [GeneratedRegex(@"(?<escape>\$*)\$\{(?<name>[A-Za-z_][A-Za-z0-9_]*)\}")]
    private static partial Regex Reference();
}
