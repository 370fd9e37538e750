using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>
/// A value object that stores one of its members, which the application's JSON shows. Its order and its text are that member's.
/// </summary>
/// <param name="stored">The column's type.</param>
/// <param name="converter">The model's converter.</param>
/// <param name="options">The application's JSON options.</param>
/// <param name="jsonName">The member's name where the JSON is an object, or null where it is the bare value.</param>
internal sealed class WrapperConversion(DataType stored, ValueConverter converter, JsonSerializerOptions options, string? jsonName)
    : ValueConversion(stored, converter, options)
{
    public override bool KeepsOrder => true;

    public override bool HasText => Stored.Kind is FieldType.Text;

    // JSON may be unable to construct the type, or may leave a struct empty, so the converter makes it from the bare value.
    protected override object? ToModel(InputValue input)
    {
        var whole = input.IsString && input.AsString().StartsWith('{') ? ObjectIn(input) ?? input : input;
        var bare = jsonName is not null && whole.IsObject ? whole[jsonName] : input;
        return Converter.ConvertFromProvider(StoredText.Parse(bare.AsScalarText(), Provider));
    }

    /// <summary>Parses a text as a JSON object, which is how a URL holds such a key. Null if it is not one.</summary>
    private static InputValue? ObjectIn(InputValue text)
    {
        try
        {
            return new(JsonElement.Parse(text.AsString()), text.Path);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
