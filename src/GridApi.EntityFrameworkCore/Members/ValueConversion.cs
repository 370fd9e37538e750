using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Runs one of the model's value converters, and formats its model values as the application's JSON does.</summary>
internal class ValueConversion(DataType stored, ValueConverter converter, JsonSerializerOptions options) : Conversion(stored)
{
    private readonly Type model = ModelTypes.WithoutNullable(converter.ModelClrType);

    protected ValueConverter Converter => converter;

    protected JsonSerializerOptions Options => options;

    protected Type Provider { get; } = ModelTypes.WithoutNullable(converter.ProviderClrType);

    /// <summary>
    /// The message of an exception that the application's code threw for a caller's value, or null for one of .NET's own, which names
    /// types. The code saw only that value, so its message reveals no other data.
    /// </summary>
    public static string? MessageOf(Exception failure)
    {
        var cause = failure.GetBaseException();
        return cause.GetType().Namespace?.Split('.')[0] is "System" or "Microsoft" or "Npgsql" or "Newtonsoft" ? null : cause.Message;
    }

    // The application's own code reads the value, and may throw any exception for an invalid one.
    public override string Read(InputValue input)
    {
        try
        {
            var text = StoredText.Of(converter.ConvertToProvider(ToModel(input))!);
            if (text.Contains('\0', StringComparison.Ordinal))
            {
                throw new FormatException();
            }

            return text;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            var message = failure is RequestException ? null : MessageOf(failure);
            throw input.Invalid(message ?? "The field cannot hold this value. Send it as the rows show it.");
        }
    }

    public override void Write(string storedText, Utf8JsonWriter json)
    {
        var value = converter.ConvertFromProvider(StoredText.Parse(storedText, Provider));
        var formatted = ToJson(value);
        if (value is Enum && formatted.ValueKind is JsonValueKind.Number)
        {
            json.WriteStringValue(value.ToString());
            return;
        }

        formatted.WriteTo(json);
    }

    protected JsonElement ToJson(object? value) => JsonSerializer.SerializeToElement(value, model, options);

    protected virtual object? ToModel(InputValue input)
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
