using GridApi.Core.Errors;

namespace GridApi.Postgres.Ordering;

/// <summary>A row's value of each of some order terms, as PostgreSQL's text.</summary>
internal sealed record RowPosition(IReadOnlyList<string?> Values, InputPath? Origin = null)
{
    /// <summary>About how much memory it takes.</summary>
    public long Bytes => 80 + Values.Sum(value => 32 + (2L * (value?.Length ?? 0)));
}

/// <summary>A stretch of the order: past a position if there is one, skip so many rows and take so many.</summary>
internal sealed record Slice(long Offset, long Limit)
{
    public RowPosition? Past { get; init; }

    /// <summary>Counts backward, from the position or from the last row.</summary>
    public bool IsBackward { get; init; }

    /// <summary>The same rows, counted from the last where that skips fewer.</summary>
    public Slice FromNearerEnd(long? count)
    {
        var end = Math.Min(Offset + Limit, count ?? 0);
        return count is { } rows && Past is null && rows - end < Offset
            ? new(rows - end, Math.Max(end - Offset, 0)) { IsBackward = true }
            : this;
    }
}
