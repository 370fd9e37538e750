using System.Reflection;
using System.Text.Json;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>
/// A smart enum: a class without a public constructor whose values are its static members. Rows show a value as the application's JSON
/// does. A request may send that JSON, the value's name or what is stored.
/// </summary>
internal sealed class SmartEnumConversion : ValueConversion
{
    private const BindingFlags Statics = BindingFlags.Public | BindingFlags.Static;

    private readonly List<Instance> instances;

    private SmartEnumConversion(
        DataType stored, ValueConverter converter, JsonSerializerOptions options, List<(string Member, object Value)> values)
        : base(stored, converter, options)
    {
        instances = [.. values.Select(value => InstanceOf(value.Member, value.Value)).DistinctBy(instance => instance.Stored)];
        Members = [.. instances.Select(instance => (instance.Name, instance.Stored))];
    }

    public override IReadOnlyList<(string Label, string Stored)> Members { get; }

    public override bool KeepsOrder => Stored.IsNumber;

    public override bool HasText => true;

    /// <summary>Whether rows show each value as its name, so that clients can treat the field as an enum.</summary>
    public bool ShowsNames => instances.TrueForAll(instance => instance.Json.ValueKind is JsonValueKind.String);

    /// <summary>The conversion, or null if the converter's model type is no smart enum.</summary>
    public static SmartEnumConversion? Of(DataType stored, ValueConverter converter, JsonSerializerOptions options)
    {
        var type = converter.ModelClrType;
        if (!type.IsClass || type.GetConstructors().Length > 0)
        {
            return null;
        }

        var values = type.GetFields(Statics).Where(field => field.FieldType.IsAssignableTo(type))
            .Select(field => (field.Name, Value: field.GetValue(null)!))
            .Concat(type.GetProperties(Statics).Where(property => property.PropertyType.IsAssignableTo(type))
                .Select(property => (property.Name, Value: property.GetValue(null)!)))
            .ToList();
        var isSmartEnum = values.Count > 1 && !IsOpen(converter, values.Select(member => member.Value));
        return isSmartEnum ? new(stored, converter, options, values) : null;
    }

    public override string Read(InputValue input)
    {
        var text = input.IsObject || input.IsArray ? null : input.AsScalarText();
        var found = instances.Find(instance => CellEquality.AreSameJson(input, new(instance.Json, input.Path)))
            ?? instances.Find(instance => instance.Name == text)
            ?? instances.Find(instance => instance.Stored == text || instance.Json.GetRawText() == text);
        return found?.Stored ?? ReadUnlisted(input, text);
    }

    public override void Write(string storedText, Utf8JsonWriter json)
    {
        if (instances.Find(candidate => candidate.Stored == storedText) is { } instance)
        {
            instance.Json.WriteTo(json);
            return;
        }

        try
        {
            base.Write(storedText, json);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A value that the class no longer has is shown as it is stored, as an enum's is.
            json.WriteStringValue(storedText);
        }
    }

    public override bool Equals(object? obj) => obj is SmartEnumConversion other && Members.SequenceEqual(other.Members);

    public override int GetHashCode() => Members.Count;

    /// <summary>Whether the converter makes other values too, as for an amount that has the constants Zero and One.</summary>
    private static bool IsOpen(ValueConverter converter, IEnumerable<object> values)
    {
        var known = values.Select(converter.ConvertToProvider).ToList();
        return ValueObjects.SamplesOf(converter).Any(sample => !known.Contains(converter.ConvertToProvider(sample.Model)));
    }

    private string ReadUnlisted(InputValue input, string? text)
    {
        try
        {
            return base.Read(input);
        }
        catch (RequestException)
        {
            throw input.Invalid(ErrorText.Unknown("value", text ?? input.Json.GetRawText(), Members.Select(member => member.Label)));
        }
    }

    private Instance InstanceOf(string member, object value)
    {
        var json = ToJson(value);
        var name = json.ValueKind is JsonValueKind.String
            ? json.GetString()
            : value.GetType().GetProperty("Name")?.GetValue(value) as string;
        return new(name ?? member, StoredText.Of(Converter.ConvertToProvider(value)!), json);
    }

    private sealed record Instance(string Name, string Stored, JsonElement Json);
}
