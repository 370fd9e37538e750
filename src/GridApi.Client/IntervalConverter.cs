using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using GridApi.Core.Composing;
using GridApi.Core.Errors;

namespace GridApi.Client;

/// <summary>Reads a <see cref="TimeSpan"/> from PostgreSQL's text of an interval, such as <c>1 day 02:00:00</c>, or from .NET's.</summary>
internal sealed partial class IntervalConverter : JsonConverter<TimeSpan>
{
    public override TimeSpan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var text = reader.GetString()!;
        var parts = Interval().Match(text);
        if (!parts.Success)
        {
            return TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span)
                ? span
                : throw new JsonException($"A TimeSpan cannot hold {ErrorText.Quote(text)}. Read this field as a string.");
        }

        decimal Part(string name) =>
            parts.Groups[name] is { Success: true } part ? decimal.Parse(part.Value, CultureInfo.InvariantCulture) : 0;
        var seconds = (Part("hours") * 3600) + (Part("minutes") * 60) + Part("seconds");
        var clock = TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond));
        return TimeSpan.FromDays((int)Part("days")) + (parts.Groups["sign"].Value is "-" ? -clock : clock);
    }

    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) =>
        writer.WriteStringValue((string)FilterValues.Of(value, InputPath.Root)!);

    [GeneratedRegex(@"^(?:(?<days>[+-]?\d+) days? ?)?(?:(?<sign>[+-])?(?<hours>\d+):(?<minutes>\d\d):(?<seconds>\d\d(?:\.\d+)?))?$")]
    private static partial Regex Interval();
}
