using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using NodaTime;
using NodaTime.Text;

namespace GridApi.Core.Values;

/// <summary>Reads a <c>timetz</c>. Without an offset, PostgreSQL would use its session's time zone and not the request's.</summary>
internal static partial class ZonedTimeParser
{
    private static readonly OffsetPattern Offsets = OffsetPattern.CreateWithInvariantCulture("+HH:mm:ss");

    /// <summary>Adds the zone's offset where there is none. As in PostgreSQL, it is that of today unless the text names a day.</summary>
    public static string Parse(InputValue input, DateTimeZone zone)
    {
        var text = DateTimeNormalizer.TimeOfDay(input);
        if (WithoutOffset().Match(text) is not { Success: true, Groups: var parts })
        {
            return text;
        }

        var day = SystemClock.Instance.GetCurrentInstant().InZone(zone).Date;
        if (parts["day"].Success && !LocalDatePattern.Iso.Parse(parts["day"].Value).TryGetValue(default, out day))
        {
            throw input.Expected("a time, such as 14:30 or 14:30+02:00");
        }

        var hours = int.Parse(parts["hours"].ValueSpan, CultureInfo.InvariantCulture);
        var minutes = int.Parse(parts["minutes"].ValueSpan, CultureInfo.InvariantCulture);
        var local = day.At(LocalTime.Midnight.PlusMinutes(Math.Min((hours * 60) + minutes, NodaConstants.MinutesPerDay - 1)));
        return parts["time"].Value + Offsets.Format(zone.MapLocal(local).EarlyInterval.WallOffset);
    }

    [GeneratedRegex(
        @"^(?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})?[Tt ]?(?<time>(?<hours>[0-9]{1,2}):?(?<minutes>[0-9]{2})(:?[0-9]{2}(\.[0-9]+)?)?)\z")]
    private static partial Regex WithoutOffset();
}
