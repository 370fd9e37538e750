using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Shows an enum by its names, whether it is stored as numbers, as texts or as a PostgreSQL enum.</summary>
internal sealed class EnumConversion : Conversion
{
    private readonly Type type;
    private readonly Dictionary<string, string> labels = [];
    private readonly Dictionary<string, string> storedTexts = new(StringComparer.Ordinal);

    public EnumConversion(DataType stored, Type type, RelationalTypeMapping mapping, JsonSerializerOptions json)
        : base(stored)
    {
        this.type = type;
        var values = Enum.GetValues(type).Cast<object>().Distinct().Order();
        Members = [.. values.Select(value => (LabelOf(value, json), StoredText.Of(value, mapping)))];
        foreach (var (label, text) in Members)
        {
            labels.TryAdd(text, label);
            storedTexts.TryAdd(label, text);
        }

        var ranks = Members.Select(member => stored.Kind switch
        {
            FieldType.Integer => long.Parse(member.Stored, CultureInfo.InvariantCulture),
            FieldType.Enum => stored.Labels.ToList().IndexOf(member.Stored),
            _ => 0,
        }).ToList();
        KeepsOrder = ranks.Zip(ranks.Skip(1)).All(pair => pair.First < pair.Second);
    }

    public override IReadOnlyList<(string Label, string Stored)> Members { get; }

    public override bool KeepsOrder { get; }

    public override string Read(InputValue input)
    {
        var label = input.AsScalarText();
        if (storedTexts.TryGetValue(label, out var text))
        {
            return text;
        }
        // A stored number that the enum has no name for is shown as a number, so that number must be accepted as input too.
        if (short.TryParse(label, CultureInfo.InvariantCulture, out var number)
            && (Stored.Kind is FieldType.Integer || (Stored.Kind is FieldType.Text && !IsNamed(number))))
        {
            return StoredText.Of(number);
        }
        throw input.Invalid(ErrorText.Unknown("value", label, storedTexts.Keys));
    }

    public override void Write(string storedText, Utf8JsonWriter json) =>
        json.WriteStringValue(labels.GetValueOrDefault(storedText, storedText));

    public override bool Equals(object? obj) => obj is EnumConversion other && Members.SequenceEqual(other.Members);

    public override int GetHashCode() => Members.Count;

    private bool IsNamed(short number) => Enum.IsDefined(type, Enum.ToObject(type, number));

    private static string LabelOf(object value, JsonSerializerOptions json) =>
        JsonSerializer.SerializeToElement(value, value.GetType(), json) is { ValueKind: JsonValueKind.String } name
            ? name.GetString()!
            : value.ToString()!;
}
