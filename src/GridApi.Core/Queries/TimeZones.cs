using GridApi.Core.Input;
using NodaTime;

namespace GridApi.Core.Queries;

/// <summary>Finds IANA time zones in NodaTime's own data, so that no answer depends on the machine's.</summary>
internal static class TimeZones
{
    private static readonly Dictionary<string, string> Ids =
        DateTimeZoneProviders.Tzdb.Ids.ToDictionary(id => id, StringComparer.OrdinalIgnoreCase);

    public static DateTimeZone Read(Sent name) =>
        name.IsNull ? DateTimeZone.Utc
        : Ids.TryGetValue(name.AsString().Trim(), out var id) ? DateTimeZoneProviders.Tzdb[id]
        : throw name.Invalid($"Unknown time zone {Wording.Quote(name.AsString())}. Use an IANA name, such as 'Europe/Paris' or 'UTC'.");
}
