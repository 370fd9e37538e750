using GridApi.Core.Errors;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Ordering;

/// <summary>A row's position in a sort order: its value for each order term, as PostgreSQL's text.</summary>
internal sealed record RowPosition(IReadOnlyList<string?> Values, InputPath? Origin = null)
{
    /// <summary>About how much memory it takes.</summary>
    public long Bytes => 80 + Values.Sum(value => 32 + (2L * (value?.Length ?? 0)));
}

/// <summary>
/// A range of rows in a sort order: <c>Limit</c> rows after skipping <c>Offset</c>, counted from a position if there is one.
/// </summary>
internal sealed record Slice(long Offset, long Limit)
{
    /// <summary>The transaction's setting in which an earlier statement leaves a corrected offset.</summary>
    public const string OffsetSetting = "gridapi.window_offset";

    /// <summary>The SQL for that offset. The planner reads it too, which it could not do with a subquery's result.</summary>
    public const string OffsetSettingSql = $"coalesce(nullif(current_setting('{OffsetSetting}', true), ''), '0')::int8";

    /// <summary>Whether the real offset is in <see cref="OffsetSetting"/>, so that <see cref="Offset"/> is only near it.</summary>
    public bool ReadsOffsetSetting { get; init; }

    public RowPosition? Past { get; init; }

    /// <summary>Writes a predicate that all rows up to the slice's end are known to pass, so that an index can skip the rest.</summary>
    public Func<SqlParameters, string?>? Within { get; init; }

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
