using System.Globalization;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Caching;

/// <summary>
/// Adds bookmarks by moving a cursor over the sort values. Unlike a recursive query, which seeks once for each mark, a cursor
/// has one plan for the whole walk, so an order that no index quite serves costs one sort and not thousands.
/// </summary>
internal sealed class BookmarkWalk(Session session, OrderedRows rows, CachedPositions cached)
{
    private const int StridesPerTrip = 128;
    private const string Cursor = "bookmarks";

    private long walked;

    /// <summary>Walks until the row at that index is within a stride of a mark, or to the end.</summary>
    public async Task ExtendAsync(long index)
    {
        var goal = index / Bookmarks.Stride * Bookmarks.Stride;
        walked = cached.Bookmarks.Reach;
        using var positions = new RowPositionReader(rows.Terms);
        foreach (var run in rows.SelectRuns(positions.Selected, cached.Bookmarks.Marks.LastOrDefault(), goal - walked))
        {
            await session.ExecuteAsync(
                Statement.Setup("SELECT set_config('cursor_tuple_fraction', '1', true)"),
                run with { Sql = $"DECLARE {Cursor} NO SCROLL CURSOR FOR {run.Sql}", Kind = StatementKind.Cursor });
            var hasEnded = false;
            while (!hasEnded && walked < goal && cached.Bookmarks.CanGrow)
            {
                hasEnded = await AdvanceAsync(positions, (int)Math.Min(StridesPerTrip, (goal - cached.Bookmarks.Reach) / Bookmarks.Stride));
            }

            await session.ExecuteAsync(Statement.Command($"CLOSE {Cursor}"));
            if (!hasEnded)
            {
                return;
            }
        }

        cached.Bookmarks = cached.Bookmarks with { Total = walked };
    }

    /// <summary>Gives true when the cursor has run out.</summary>
    private async Task<bool> AdvanceAsync(RowPositionReader positions, int strides)
    {
        var fetch = OnCursor("FETCH", 1);
        var wholeMove = OnCursor("MOVE", Bookmarks.Stride - 1);

        // An earlier run may have ended inside this stride. MOVE 0 would mean the current row.
        var firstRows = Bookmarks.Stride - 1 - (int)(walked % Bookmarks.Stride);
        Statement[] firstStride = firstRows > 0 ? [OnCursor("MOVE", firstRows), fetch] : [fetch];
        Statement[] statements = [.. Enumerable.Range(0, strides).SelectMany(stride => stride == 0 ? firstStride : [wholeMove, fetch])];
        var marked = 0;
        await using (var reader = await session.QueryAsync(statements))
        {
            while (marked < strides && await reader.ReadAsync(session.Cancellation))
            {
                cached.Bookmarks = cached.Bookmarks.CanGrow ? cached.Bookmarks.Add(positions.Read(reader)) : cached.Bookmarks;
                marked++;
                await reader.NextResultAsync(session.Cancellation);
            }
        }

        walked += session.RowsPassed(statements.Length);
        return marked < strides;
    }

    // The cursor's query runs during these, so its errors are theirs.
    private Statement OnCursor(string verb, int count) =>
        Statement.Command(string.Create(CultureInfo.InvariantCulture, $"{verb} {count} FROM {Cursor}")) with { Facts = rows.Facts };
}
