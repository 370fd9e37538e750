using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Caching;

/// <summary>The keys of a stretch of the order, so that one sort serves many windows.</summary>
internal sealed record KeyBlock(long Start, IReadOnlyList<RowPosition> Keys, bool ReachesEnd, long Bytes)
{
    private const int Length = 20_000;
    private const int LeadIn = 4_000;
    private const long MaxBytes = 8 * 1024 * 1024;

    public bool Covers(Slice slice) => slice.Offset >= Start && (ReachesEnd || slice.Offset + slice.Limit <= Start + Keys.Count);

    public IEnumerable<RowPosition> Take(Slice slice) =>
        Keys.Skip((int)Math.Min(slice.Offset - Start, Keys.Count)).Take((int)Math.Min(slice.Limit, Keys.Count));

    /// <summary>Reads a run around the slice, from the nearer end where the count is known.</summary>
    public static async Task<KeyBlock> ReadAsync(Session session, OrderedRows rows, Slice slice, long? count)
    {
        var start = Math.Max(slice.Offset - LeadIn, 0);
        var wanted = new Slice(start, Math.Max(Length, LeadIn + slice.Limit));
        using var positions = new RowPositionReader(rows.Key);
        await using var reader = await session.QueryAsync(rows.Select(positions.Selected, wanted.FromNearerEnd(count)));
        var keys = new List<RowPosition>();
        long bytes = 0;
        while (bytes < MaxBytes && await reader.ReadAsync(session.Cancellation))
        {
            keys.Add(positions.Read(reader));
            bytes += keys[^1].Bytes;
        }

        return new(start, keys, bytes < MaxBytes && keys.Count < wanted.Limit, bytes);
    }
}
