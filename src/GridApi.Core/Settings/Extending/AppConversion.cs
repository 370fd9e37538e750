using System.Text.Json;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Settings.Extending;

/// <summary>A value converter that the application supplies for a field.</summary>
internal sealed class AppConversion<TShown, TStored>(DataType stored, Func<TShown, TStored> toStored, Func<TStored, TShown> toShown)
    : Conversion(stored)
{
    /// <summary>The type that a field of the stored type has with this conversion.</summary>
    public DataType ToType(InputPath setting)
    {
        var isConvertible = Stored.Kind is FieldType.Text or FieldType.Integer or FieldType.Decimal or FieldType.Float or FieldType.Uuid;
        if (!isConvertible || Stored.Conversion is not null)
        {
            throw SettingError.At(setting, "Only plain text, numbers and UUIDs take a converter. Remove this one.");
        }
        return Stored with { Kind = FieldType.Other, Conversion = this };
    }

    public override string Read(InputValue input)
    {
        var text = CellParser.Parse(AppCode.ToInput(AppCode.Read(input, toStored), input.Path), Stored, DateTimeZone.Utc).Text;
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw input.Invalid("PostgreSQL cannot hold the character NUL.");
        }
        return text;
    }

    public override void Write(string storedText, Utf8JsonWriter json)
    {
        var value = JsonSerializer.SerializeToElement(storedText).Deserialize<TStored>(AppCode.Json)!;
        AppCode.ToInput(toShown(value), InputPath.Root).Json.WriteTo(json);
    }
}
