using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Caching;

/// <summary>The keys of a range of rows in a sort order that no index serves, so that one sort serves many windows.</summary>
/// <param name="Start">The index of the first key's row.</param>
/// <param name="Keys">Each row's key. On a tracked table its sort values follow, by which logged changes are placed among the keys.</param>
/// <param name="ReachesEnd">Whether the last key is that of the last row.</param>
/// <param name="Bytes">About how much memory it takes.</param>
internal sealed record KeyBlock(long Start, IReadOnlyList<RowPosition> Keys, bool ReachesEnd, long Bytes)
{
    private const int Length = 20_000;
    private const int LeadIn = 4_000;
    private const long MaxBytes = 8 * 1024 * 1024;

    /// <summary>Reads a block around the slice, from the nearer end where the count is known.</summary>
    public static async Task<KeyBlock> ReadAsync(
        Session session, OrderedRows rows, IReadOnlyList<OrderTerm> columns, Slice slice, long? count)
    {
        var start = Math.Max(slice.Offset - LeadIn, 0);
        var wanted = new Slice(start, Math.Max(Length, LeadIn + slice.Limit));
        using var positions = new RowPositionReader(columns);
        await using var reader = await session.QueryAsync(rows.Select(positions.Selected, wanted.FromNearerEnd(count)));
        var keys = new List<RowPosition>();
        long bytes = 0;
        while (bytes < MaxBytes && await reader.ReadAsync(session.Cancellation))
        {
            keys.Add(positions.Read(reader));
            bytes += keys[^1].Bytes;
        }

        return new(start, keys, ReachesEnd: bytes < MaxBytes && keys.Count < wanted.Limit, bytes);
    }

    public bool Covers(Slice slice) => slice.Offset >= Start && (ReachesEnd || slice.Offset + slice.Limit <= Start + Keys.Count);

    public IEnumerable<RowPosition> Take(Slice slice) =>
        Keys.Skip((int)Math.Min(slice.Offset - Start, Keys.Count)).Take((int)Math.Min(slice.Limit, Keys.Count));

    /// <summary>
    /// Applies logged changes: removes and adds keys, and moves the start by the changes before it. Returns null for a block that is
    /// empty, so that the changes cannot be placed, or that has grown too large.
    /// </summary>
    public KeyBlock? Apply(IReadOnlyList<PositionChange> changes)
    {
        var keys = new List<RowPosition>(Keys.Count + changes.Count);
        var start = Start;
        var copied = 0;
        foreach (var change in changes)
        {
            keys.AddRange(Keys.Take(copied..change.MarksBefore));
            copied = change.MarksBefore;
            if (change.IsMark)
            {
                copied++;
            }
            else if (change.MarksBefore == 0 && Start > 0)
            {
                start += change.Net;
            }
            else if (change.MarksBefore < Keys.Count || ReachesEnd)
            {
                keys.Add(change.Position);
            }
        }

        keys.AddRange(Keys.Skip(copied));
        var bytes = keys.Sum(key => key.Bytes);
        return Keys.Count > 0 && bytes < 2 * MaxBytes ? new(start, keys, ReachesEnd, bytes) : null;
    }
}
