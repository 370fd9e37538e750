using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Events;

/// <summary>One stream's position in the log of each of its tracked tables. As text it is an event's id.</summary>
internal sealed class StreamPosition
{
    private const char Separator = '.';

    private readonly string grid;
    private readonly OrderedDictionary<string, LogState?> states = [];

    /// <summary>The position at which a subscription begins.</summary>
    public StreamPosition(string grid, Subscription subscription)
    {
        this.grid = grid;
        foreach (var (table, state) in subscription.Tables.Tracked.Zip(subscription.Start))
        {
            this[table] = state;
        }
    }

    public LogState? this[LoggedTable table]
    {
        get => states[table.Log.Name];
        set => states[table.Log.Name] = value;
    }

    /// <summary>Reads an id that a client sent. Null unless it gives a position for every one of the subscription's tables.</summary>
    public static StreamPosition? Read(string id, string grid, Subscription subscription)
    {
        var tokens = id.Split(Separator);
        var tables = subscription.Tables;
        if (tables.Untracked.Count > 0 || tokens.Length != tables.Tracked.Count)
        {
            return null;
        }

        var position = new StreamPosition(grid, subscription);
        foreach (var (table, token) in tables.Tracked.Zip(tokens))
        {
            position[table] = position[table] is { } start ? ResumeToken.Read(token, start.Epoch, grid) : null;
        }

        return position.states.ContainsValue(null) ? null : position;
    }

    /// <summary>The id, or null for a stream without a tracked table.</summary>
    public string? ToId() => states.Count == 0
        ? null
        : string.Join(Separator, states.Values.Select(state => state is null ? ResumeToken.Unknown : ResumeToken.Write(state, grid)));
}
