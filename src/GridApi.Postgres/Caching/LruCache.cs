using System.Security.Cryptography;
using System.Text;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Caching;

/// <summary>One database's cache of counts, positions and aggregates. Past its memory limit, the least recently used entry goes.</summary>
internal sealed class LruCache(long maxBytes = 48 * 1024 * 1024)
{
    private const int EntryBytes = 1024;

    private readonly Lock gate = new();
    private readonly Dictionary<Guid, LinkedListNode<Slot>> byKey = [];
    private readonly LinkedList<Slot> byUse = [];

    public long Bytes { get; private set; }

    /// <summary>A digest of a scope, the SQL and its values, so that a large filter makes no large key.</summary>
    public static Guid KeyOf(string scope, Statement statement)
    {
        var text = new StringBuilder(scope).Append('\0').Append(statement.Sql);
        foreach (var parameter in statement.Parameters)
        {
            text.Append('\0').Append(parameter.Text);
        }

        return new(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())).AsSpan(0, 16));
    }

    public bool Contains(Guid key)
    {
        lock (gate)
        {
            return byKey.ContainsKey(key);
        }
    }

    /// <summary>The key's entry, which is empty if it is new. It counts as used.</summary>
    public CacheEntry<T> GetOrAdd<T>(Guid key)
    {
        lock (gate)
        {
            if (byKey.TryGetValue(key, out var node))
            {
                byUse.Remove(node);
                byUse.AddFirst(node);
                return (CacheEntry<T>)node.Value.Entry;
            }

            var entry = new CacheEntry<T>();
            byKey[key] = byUse.AddFirst(new Slot(key, entry));
            UpdateSize(key);
            return entry;
        }
    }

    /// <summary>Takes note of an entry's size after it has changed.</summary>
    public void UpdateSize(Guid key)
    {
        lock (gate)
        {
            if (byKey.GetValueOrDefault(key)?.Value is { } slot)
            {
                Bytes -= slot.Bytes;
                slot.Bytes = EntryBytes + slot.Entry.Bytes;
                Bytes += slot.Bytes;
            }

            while (Bytes > maxBytes && byUse.Last?.Value is { } oldest)
            {
                byUse.RemoveLast();
                byKey.Remove(oldest.Key);
                Bytes -= oldest.Bytes;
            }
        }
    }

    private sealed record Slot(Guid Key, CacheEntry Entry)
    {
        public long Bytes { get; set; }
    }
}
