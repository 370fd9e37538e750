using System.Collections.Concurrent;
using System.Threading.Channels;

namespace GridApi.Postgres.Events;

/// <summary>A change notification as one instance received it. Listeners that run the same query about it share one result.</summary>
internal sealed record Delivery(ChangeNotification Notification)
{
    public ConcurrentDictionary<string, Lazy<Task<List<string>>>> Answers { get; } = [];
}

/// <summary>One listener's queue of notifications about some tables. A null in it stands for notifications that were missed.</summary>
internal sealed class Subscription(IReadOnlySet<(string Schema, string Name)> tables, Action<Subscription> leave) : IDisposable
{
    public const int Capacity = 256;

    private readonly Channel<Delivery?> queue = Channel.CreateBounded<Delivery?>(Capacity);

    public ChannelReader<Delivery?> Queue => queue.Reader;

    public void Offer(Delivery delivery)
    {
        if (tables.Contains((delivery.Notification.Schema, delivery.Notification.Table)) && !queue.Writer.TryWrite(delivery))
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

    public void Dispose() => leave(this);
}
