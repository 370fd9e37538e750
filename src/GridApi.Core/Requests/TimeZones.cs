using GridApi.Core.Errors;
using GridApi.Core.Input;
using NodaTime;
using NodaTime.TimeZones;

namespace GridApi.Core.Requests;

/// <summary>Finds IANA time zones in NodaTime's own data, so that no answer depends on the machine's.</summary>
internal static class TimeZones
{
    // A zone gets its canonical name, since PostgreSQL takes one such as CET for a fixed offset, and may lack a zone's older names.
    private static readonly Dictionary<string, string> Ids =
        new(TzdbDateTimeZoneSource.Default.CanonicalIdMap, StringComparer.OrdinalIgnoreCase);

    public static DateTimeZone Read(InputValue name)
    {
        if (name.IsNull)
        {
            return DateTimeZone.Utc;
        }

        if (!Ids.TryGetValue(name.AsString().Trim(), out var id))
        {
            throw name.Invalid($"Unknown time zone {ErrorText.Quote(name.AsString())}. Use an IANA name, such as 'Europe/Paris' or 'UTC'.");
        }

        return DateTimeZoneProviders.Tzdb[id];
    }
}
