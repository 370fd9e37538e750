using System.Collections.Concurrent;
using System.Threading.Channels;

namespace GridApi.Postgres.Events;

/// <summary>A notice as one instance received it. Listeners that ask the database the same about it share one answer.</summary>
internal sealed record Delivery(ChangeNotification Notification)
{
    public ConcurrentDictionary<string, Lazy<Task<List<string>>>> Answers { get; } = [];
}

/// <summary>One listener's queue of notices about some tables. A null in it stands for notices that were missed.</summary>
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

    /// <summary>The listener will read everything again, so what is queued is of no use to it.</summary>
    public void Reset()
    {
        while (queue.Reader.TryRead(out _))
        {
        }

        queue.Writer.TryWrite(null);
    }

    public void Dispose() => leave(this);
}
