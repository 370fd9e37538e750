using System.Collections.Concurrent;
using System.Threading.Channels;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Events;

/// <summary>Changes as one instance received them. Streams that run the same query about them share its result.</summary>
internal abstract record ChangeMessage
{
    public ConcurrentDictionary<string, Lazy<Task<List<string>>>> QueryResults { get; init; } = [];
}

/// <summary>A change notification that an instance received, or made of a change log's entries.</summary>
internal sealed record Delivery(ChangeNotification Notification) : ChangeMessage
{
    /// <summary>Whether it was made from a change log, and so is a real write. Any role can send a false one through NOTIFY.</summary>
    public bool IsFromLog { get; init; }
}

/// <summary>One listener's queue of messages about some tables. A null in it stands for messages that were missed.</summary>
internal sealed class Subscription(StreamTables tables, IReadOnlyList<LogPoller> pollers, Func<Subscription, ValueTask> leave)
    : IAsyncDisposable
{
    public const int Capacity = 256;

    private readonly Channel<ChangeMessage?> queue = Channel.CreateBounded<ChangeMessage?>(Capacity);

    public StreamTables Tables => tables;

    /// <summary>The poller of each tracked table.</summary>
    public IReadOnlyList<LogPoller> Pollers => pollers;

    /// <summary>The state of each tracked table's log from which the queue begins. It is null for a log that was broken then.</summary>
    public List<LogState?> Start { get; } = [];

    public bool HasBrokenLog => pollers.Any(poller => poller.IsBroken);

    public ChannelReader<ChangeMessage?> Queue => queue.Reader;

    public void Offer(Delivery delivery)
    {
        if (tables.Untracked.Contains((delivery.Notification.Schema, delivery.Notification.Table)))
        {
            Add(delivery);
        }
    }

    public void Add(ChangeMessage message)
    {
        if (!queue.Writer.TryWrite(message))
        {
            Reset();
        }
    }

    /// <summary>Replaces the queue with a reset. The listener will read everything again, so what is queued is of no use to it.</summary>
    public void Reset()
    {
        while (queue.Reader.TryRead(out _))
        {
        }

        queue.Writer.TryWrite(null);
    }

    public ValueTask DisposeAsync() => leave(this);
}
