using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>How an instance listens for changes. Without a connection of its own, it uses the grids'.</summary>
internal sealed record EventSettings(string? Connection = null, int Streams = 1000)
{
    /// <summary>Whether edits notify, and the route for events exists.</summary>
    public bool IsEnabled { get; init; } = true;

    /// <summary>
    /// Whether the listening connection closes when the last stream ends, since its keepalive queries would keep a serverless database
    /// awake.
    /// </summary>
    public bool ClosesWhenIdle { get; init; }

    public static EventSettings Read(InputValue events)
    {
        if (events.IsNull)
        {
            return new();
        }

        events.AllowOnly("enabled", "connection", "streams");
        var settings = new EventSettings(events["connection"].OptionalString()) { IsEnabled = events["enabled"].OptionalBoolean() ?? true };
        var streams = events["streams"].OptionalInteger() ?? settings.Streams;
        if (streams is <= 0 or > int.MaxValue)
        {
            throw events["streams"].Expected("a whole number from 1");
        }
        return settings with { Streams = (int)streams };
    }
}
