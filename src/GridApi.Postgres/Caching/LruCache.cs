using System.Security.Cryptography;
using System.Text;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Caching;

/// <summary>Holds what is kept about queries, within a bound on memory. The entry that was used longest ago goes first.</summary>
internal sealed class LruCache(long maxBytes = 48 * 1024 * 1024)
{
    private const int EntryBytes = 1024;

    private readonly Lock gate = new();
    private readonly Dictionary<Guid, LinkedListNode<Slot>> byKey = [];
    private readonly LinkedList<Slot> byUse = [];

    public long Bytes { get; private set; }

    /// <summary>A digest of the SQL and its values, so that a large filter makes no large key.</summary>
    public static Guid KeyOf(string grid, Statement statement)
    {
        var text = new StringBuilder(grid).Append('\0').Append(statement.Sql);
        foreach (var parameter in statement.Parameters)
        {
            text.Append('\0').Append(parameter.Text);
        }

        return new(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())).AsSpan(0, 16));
    }

    /// <summary>The latest entry, which may be out of date.</summary>
    public T? Peek<T>(Guid key) where T : CacheEntry
    {
        lock (gate)
        {
            return byKey.GetValueOrDefault(key)?.Value.Entry as T;
        }
    }

    /// <summary>The entry that holds for the data as this request sees it: the one there is, or else an empty one.</summary>
    public T Current<T>(Guid key, Freshness now) where T : CacheEntry, new()
    {
        lock (gate)
        {
            if (byKey.GetValueOrDefault(key) is { Value.Entry: T cached } node && cached.IsValidFor(now))
            {
                byUse.Remove(node);
                byUse.AddFirst(node);
                return cached;
            }

            Remove(key);
            var fresh = new T { Version = now.Version, ConfirmedAt = now.Time };
            byKey[key] = byUse.AddFirst(new Slot(key, fresh));
            UpdateSize(key);
            return fresh;
        }
    }

    /// <summary>Takes note of an entry's size after it has grown.</summary>
    public void UpdateSize(Guid key)
    {
        lock (gate)
        {
            if (byKey.GetValueOrDefault(key)?.Value is { } slot)
            {
                var bytes = EntryBytes + slot.Entry.Bytes;
                (Bytes, slot.Bytes) = (Bytes + bytes - slot.Bytes, bytes);
            }

            while (Bytes > maxBytes && byUse.Last is { } oldest)
            {
                Remove(oldest.Value.Key);
            }
        }
    }

    private void Remove(Guid key)
    {
        if (byKey.Remove(key, out var node))
        {
            byUse.Remove(node);
            Bytes -= node.Value.Bytes;
        }
    }

    private sealed record Slot(Guid Key, CacheEntry Entry)
    {
        public long Bytes { get; set; }
    }
}
