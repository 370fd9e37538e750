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
    public DataType ToType(InputPath setting) =>
        Stored is { Conversion: null, Kind: FieldType.Text or FieldType.Integer or FieldType.Decimal or FieldType.Float or FieldType.Uuid }
            ? Stored with { Kind = FieldType.Other, Conversion = this }
            : throw SettingError.At(setting, "Only plain text, numbers and UUIDs take a converter. Remove this one.");

    public override string Read(InputValue input)
    {
        var text = CellParser.Parse(AppCode.ToInput(AppCode.Read(input, toStored), input.Path), Stored, DateTimeZone.Utc).Text;
        return text.Contains('\0', StringComparison.Ordinal) ? throw input.Invalid("PostgreSQL cannot hold the character NUL.") : text;
    }

    public override void Write(string storedText, Utf8JsonWriter json)
    {
        var value = JsonSerializer.SerializeToElement(storedText).Deserialize<TStored>(AppCode.Json)!;
        AppCode.ToInput(toShown(value), InputPath.Root).Json.WriteTo(json);
    }
}
