using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GridApi;

/// <summary>Writes canonical JSON, and reads that or the text form. It is public only so that source generation can reach it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GridFilterJsonConverter : JsonConverter<GridFilter>
{
    /// <inheritdoc/>
    public override GridFilter Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            var text = reader.TokenType switch
            {
                JsonTokenType.String => reader.GetString(),
                JsonTokenType.StartObject => JsonElement.ParseValue(ref reader).GetRawText(),
                _ => throw new JsonException("Expected a filter: an object, or a string in the text form."),
            };
            return GridFilter.Parse(text);
        }
        catch (GridFilterException error)
        {
            // ASP.NET Core answers only this type with a 400.
            throw new JsonException(error.Message, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, GridFilter value, JsonSerializerOptions options) => value.WriteTo(writer);
}
