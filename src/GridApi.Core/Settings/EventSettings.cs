using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>How an instance listens for changes. Without a connection of its own, it uses the grids'.</summary>
internal sealed record EventSettings(string? Connection = null, int Streams = 1000)
{
    public static EventSettings Read(Sent events)
    {
        if (events.IsNull)
        {
            return new();
        }

        events.AllowOnly("connection", "streams");
        var settings = new EventSettings(events["connection"].OptionalString());
        return (events["streams"].OptionalInteger() ?? settings.Streams) is > 0 and <= int.MaxValue and var streams
            ? settings with { Streams = (int)streams }
            : throw events["streams"].Expected("a whole number from 1");
    }
}
