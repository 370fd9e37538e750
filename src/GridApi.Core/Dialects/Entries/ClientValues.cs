using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Input;
using GridApi.Core.Input.Spellings;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Entries;

/// <summary>The ways in which clients' values differ from canonical ones. Each result keeps its value's place.</summary>
internal static partial class ClientValues
{
    public static bool IsBlank(this InputValue value) => value.IsNull || (value.IsString && value.Json.ValueEquals(""));

    /// <summary>A list that may be absent.</summary>
    public static IEnumerable<InputValue> OptionalItems(this InputValue list) => list.IsNull ? [] : list.Items();

    public static double? AsNumberIfOne(this ClientCondition entry, InputValue value) =>
        value.Kind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(
            entry.IsNumber ? NumberNormalizer.Plain(value) : value.AsScalarText(),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number)
            ? number
            : null;

    /// <summary>Inside json, text that looks like a number or a boolean is one. For clients that send every value as text.</summary>
    public static InputValue InferType(this ClientCondition entry, InputValue value) =>
        entry is { Type.Kind: FieldType.Json, IsTextTest: false } && value.IsString && NumberOrBoolean().IsMatch(value.AsString())
            ? new(JsonElement.Parse(value.AsString()), value.Path)
            : value;

    /// <summary>Among timestamps, a bare day is its first instant and not the whole day.</summary>
    public static InputValue AtMidnight(this ClientCondition entry, InputValue value) =>
        (entry.Type.Element ?? entry.Type).Kind is FieldType.Timestamp or FieldType.Timestamptz
        && value.IsString && DateTimeNormalizer.ToIso(value).AsString().Trim() is var day && BareDay().IsMatch(day)
            ? InputValue.Of(day + "T00:00:00", value.Path)
            : value;

    [GeneratedRegex(@"^(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?)\z")]
    private static partial Regex NumberOrBoolean();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}\z")]
    private static partial Regex BareDay();
}
