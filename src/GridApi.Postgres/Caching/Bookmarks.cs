using System.Collections.Immutable;
using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Caching;

/// <summary>A position in an order, and how many rows are at or before it. Its row need not exist any more.</summary>
internal readonly record struct Bookmark(RowPosition Position, long Rank);

/// <summary>
/// Positions along a sort order, from which a jump seeks by keyset and then skips only a few rows. They are made a stride apart, from the
/// first row as far as has been needed. Logged changes then move their ranks, so the gaps can shrink and grow.
/// </summary>
internal sealed record Bookmarks(ImmutableArray<Bookmark> Marks, long Bytes)
{
    public const int Stride = 1024;

    /// <summary>A gap that has grown to this many rows gets more marks.</summary>
    public const int MaxGap = 4 * Stride;

    public static readonly Bookmarks None = new([], 0);

    private const long MaxBytes = 16 * 1024 * 1024;
    private const int MarkBytes = 16;

    /// <summary>Whether a walk has reached the last row.</summary>
    public bool ReachesEnd { get; init; }

    public bool IsFull => Bytes >= MaxBytes;

    /// <summary>The rank of the last mark.</summary>
    public long Reach => RankOf(Marks.Length - 1);

    /// <summary>The rank of a mark. Mark -1 stands before the first row.</summary>
    public long RankOf(int mark) => mark < 0 ? 0 : Marks[mark].Rank;

    /// <summary>The last mark that lies before the row at an index, or -1.</summary>
    public int Before(long index)
    {
        var low = 0;
        var high = Marks.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Marks[middle].Rank <= index)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low - 1;
    }

    /// <summary>Whether the row at an index is near enough to a mark, or no more marks may be made.</summary>
    public bool Serves(long index)
    {
        var mark = Before(index);
        var isUnexplored = mark == Marks.Length - 1 && !ReachesEnd;
        return IsFull || index - RankOf(mark) < (isUnexplored ? Stride : MaxGap);
    }

    /// <summary>
    /// Rewrites a slice that is counted from the first row, so that it starts at the nearest bookmark at least <c>margin</c> rows before
    /// it.
    /// </summary>
    public Slice Shorten(Slice slice, long margin = 0) => Before(slice.Offset - margin) is >= 0 and var mark
        ? slice with { Past = Marks[mark].Position, Offset = slice.Offset - Marks[mark].Rank }
        : slice;

    public Bookmarks Insert(int at, IReadOnlyList<Bookmark> marks) =>
        this with { Marks = Marks.InsertRange(at, marks), Bytes = Bytes + marks.Sum(mark => MarkBytes + mark.Position.Bytes) };

    /// <summary>Moves each mark's rank by the changes at or before it.</summary>
    public Bookmarks Apply(IReadOnlyList<PositionChange> changes)
    {
        var moved = Marks.ToBuilder();
        var next = 0;
        long shift = 0;
        for (var mark = 0; mark < moved.Count; mark++)
        {
            for (; next < changes.Count && changes[next].MarksBefore <= mark; next++)
            {
                shift += changes[next].Net;
            }

            moved[mark] = moved[mark] with { Rank = moved[mark].Rank + shift };
        }

        return this with { Marks = moved.ToImmutable() };
    }
}
