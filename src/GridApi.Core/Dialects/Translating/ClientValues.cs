using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Translating;

/// <summary>Converts clients' values to canonical ones. Each result keeps the path of its input.</summary>
internal static partial class ClientValues
{
    public static bool IsBlank(this InputValue value) => value.IsNull || (value.IsString && value.Json.ValueEquals(""));

    /// <summary>A list that may be absent.</summary>
    public static IEnumerable<InputValue> OptionalItems(this InputValue list) => list.IsNull ? [] : list.Items();

    public static double? AsNumberIfOne(this ClientCondition condition, InputValue value) =>
        value.Kind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(
            condition.IsNumber ? NumberNormalizer.Normalize(value) : value.AsScalarText(),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number)
            ? number
            : null;

    /// <summary>
    /// On a json field, converts text that looks like a number or a boolean. For clients that send every value as text.
    /// </summary>
    public static InputValue InferType(this ClientCondition condition, InputValue value) =>
        condition is { Type.Kind: FieldType.Json, IsTextMatch: false } && value.IsString && NumberOrBoolean().IsMatch(value.AsString())
            ? new(JsonElement.Parse(value.AsString()), value.Path)
            : value;

    /// <summary>
    /// On a timestamp field, turns a day without a time into its first instant, so that it does not mean the whole day.
    /// </summary>
    public static InputValue AtMidnight(this ClientCondition condition, InputValue value)
    {
        var isTimestamp = (condition.Type.Element ?? condition.Type).Kind is FieldType.Timestamp or FieldType.Timestamptz;
        if (!isTimestamp || !value.IsString)
        {
            return value;
        }

        var day = DateTimeNormalizer.ToIso(value).AsString().Trim();
        return BareDay().IsMatch(day) ? InputValue.Of(day + "T00:00:00", value.Path) : value;
    }

    [GeneratedRegex(@"^(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?)\z")]
    private static partial Regex NumberOrBoolean();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}\z")]
    private static partial Regex BareDay();
}
