using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Runs one of the model's value converters, and formats its model values as the application's JSON does.</summary>
internal sealed class ValueConversion(DataType stored, ValueConverter converter, JsonSerializerOptions options) : Conversion(stored)
{
    private readonly Type model = ModelTypes.Bare(converter.ModelClrType);
    private readonly Type provider = ModelTypes.Bare(converter.ProviderClrType);

    // The application's own code reads the value, and may throw anything at one that it dislikes.
    public override string Read(InputValue input)
    {
        try
        {
            var text = StoredText.Of(converter.ConvertToProvider(Deserialize(input))!);
            if (text.Contains('\0', StringComparison.Ordinal))
            {
                throw new FormatException();
            }
            return text;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw input.Invalid("The field cannot hold this value. Send it as the rows show it.");
        }
    }

    public override void Write(string storedText, Utf8JsonWriter json)
    {
        var value = converter.ConvertFromProvider(StoredText.Parse(storedText, provider));
        var formatted = JsonSerializer.SerializeToElement(value, model, options);
        if (value is Enum && formatted.ValueKind is JsonValueKind.Number)
        {
            json.WriteStringValue(value.ToString());
            return;
        }

        formatted.WriteTo(json);
    }

    private object? Deserialize(InputValue input)
    {
        if (model.IsEnum && Enum.TryParse(model, input.AsScalarText(), out var flags))
        {
            return flags;
        }

        try
        {
            return input.Json.Deserialize(model, options);
        }
        catch (Exception failure) when (input.IsString && failure is JsonException or InvalidOperationException)
        {
            // A key in a URL, or a value from a text box, is the JSON's text.
            return JsonSerializer.Deserialize(input.AsString(), model, options);
        }
    }
}
