using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Dialects.Columns;

/// <summary>
/// A JavaScript <c>Date</c> from a table that compares dates as instants. There a picked day is its midnight in the user's zone, and
/// so is a cell of a date column.
/// </summary>
internal sealed partial record ClientInstant(ZonedDateTime Time, InputPath Path)
{
    // Two days inside the years 1 to 9999, so that every zone's local time is in them too.
    private const long MinMilliseconds = -62_135_424_000_000;
    private const long MaxMilliseconds = 253_402_128_000_000;

    /// <summary>Reads ISO 8601 or epoch milliseconds. It gives null for any other value.</summary>
    /// <param name="value">The value that was sent.</param>
    /// <param name="zone">The user's zone, which a time without an offset is in.</param>
    /// <param name="dayZone">The zone in which a day without a time starts.</param>
    public static ClientInstant? Read(InputValue value, DateTimeZone zone, DateTimeZone dayZone)
    {
        var instant = value.Kind switch
        {
            JsonValueKind.Number when value.Json.TryGetInt64(out var milliseconds) => FromEpoch(milliseconds),
            JsonValueKind.String => FromText(DateTimeNormalizer.ToIso(value).AsString().Trim(), zone, dayZone),
            _ => null,
        };
        return instant is { } found && FromEpoch(found.ToUnixTimeMilliseconds()) is not null ? new(found.InZone(zone), value.Path) : null;
    }

    /// <summary>The local day, as the value that stands for all of it.</summary>
    public InputValue Day => InputValue.Of(Time.Date.ToDateOnly(), Path);

    public long Milliseconds => Time.ToInstant().ToUnixTimeMilliseconds();

    /// <summary>The filter for <c>eq</c>, <c>lt</c>, <c>le</c>, <c>gt</c> or <c>ge</c>.</summary>
    public Filter Compare(ClientColumn column, Op op)
    {
        if (column.Type.Kind is not FieldType.Date)
        {
            return ClientTime.Millisecond(column, Format(Time.ToDateTimeUtc(), "Z")).Compare(op);
        }

        // Where the clock skips midnight, the day starts at one o'clock.
        var startsDay = Time.Zone.AtLeniently(Time.Date.AtMidnight()) == Time;
        return ClientTime.Millisecond(column, startsDay ? Day : Format(Time.ToDateTimeUnspecified(), "")).Compare(op);
    }

    private InputValue Format(DateTime time, string offset) =>
        InputValue.Of(time.ToString("yyyy-MM-dd'T'HH:mm:ss.fff", CultureInfo.InvariantCulture) + offset, Path);

    private static Instant? FromEpoch(long milliseconds) =>
        milliseconds is >= MinMilliseconds and <= MaxMilliseconds ? Instant.FromUnixTimeMilliseconds(milliseconds) : null;

    private static Instant? FromText(string text, DateTimeZone zone, DateTimeZone dayZone)
    {
        if (Iso().Match(text) is not { Success: true, Groups: var parts }
            || !DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            return null;
        }

        if (parts["offset"].Success)
        {
            return Instant.FromDateTimeOffset(time);
        }

        return (parts["time"].Success ? zone : dayZone).AtLeniently(LocalDateTime.FromDateTime(time.DateTime)).ToInstant();
    }

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}(?<time>[T ][0-9:.]+(?<offset>Z|[-+][0-9:]+)?)?\z")]
    private static partial Regex Iso();
}
