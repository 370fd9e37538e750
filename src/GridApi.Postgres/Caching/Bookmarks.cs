using System.Collections.Immutable;
using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Caching;

/// <summary>The position of the last row of each stride, from the first row as far as has been walked.</summary>
internal sealed record Bookmarks(ImmutableList<RowPosition> Marks, long Bytes)
{
    public const int Stride = 1024;

    public static readonly Bookmarks None = new([], 0);

    private const long MaxBytes = 16 * 1024 * 1024;

    /// <summary>The number of rows, once the walk has reached the end.</summary>
    public long? Total { get; init; }

    /// <summary>How many rows lie before the position after the last mark.</summary>
    public long Reach => (long)Marks.Count * Stride;

    public bool CanGrow => Total is null && Bytes < MaxBytes;

    public bool Serves(long index) => !CanGrow || index < Reach + Stride;

    public Bookmarks Add(RowPosition mark) => new(Marks.Add(mark), Bytes + 64 + mark.Bytes);

    /// <summary>The same rows as a slice from the first row, counted from the nearest mark.</summary>
    public Slice Shorten(Slice slice) => (int)Math.Min(slice.Offset / Stride, Marks.Count) is > 0 and var passed
        ? slice with { Past = Marks[passed - 1], Offset = slice.Offset - ((long)passed * Stride) }
        : slice;
}
