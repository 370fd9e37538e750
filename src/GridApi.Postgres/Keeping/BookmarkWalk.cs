using System.Globalization;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Keeping;

/// <summary>
/// Adds bookmarks by moving a cursor over the sort values. Unlike a recursive query, which seeks once for each mark, a cursor
/// has one plan for the whole walk, so an order that no index quite serves costs one sort and not thousands.
/// </summary>
internal sealed class BookmarkWalk(Session session, OrderedRows rows, KeptPositions kept)
{
    private const int StridesPerTrip = 128;
    private const string Cursor = "bookmarks";

    private long walked;

    /// <summary>Walks until the row at that index is within a stride of a mark, or to the end.</summary>
    public async Task ExtendAsync(long index)
    {
        var goal = index / Bookmarks.Stride * Bookmarks.Stride;
        walked = kept.Bookmarks.Reach;
        using var positions = new PositionReader(rows.Terms);
        foreach (var run in rows.SelectRuns(positions.Selected, kept.Bookmarks.Marks.LastOrDefault(), goal - walked))
        {
            await session.ExecuteAsync(
                new("SELECT set_config('cursor_tuple_fraction', '1', true)"),
                run with { Sql = $"DECLARE {Cursor} NO SCROLL CURSOR FOR {run.Sql}" });
            var hasEnded = false;
            while (!hasEnded && walked < goal && kept.Bookmarks.CanGrow)
            {
                hasEnded = await AdvanceAsync(positions, (int)Math.Min(StridesPerTrip, (goal - kept.Bookmarks.Reach) / Bookmarks.Stride));
            }

            await session.ExecuteAsync(new Statement($"CLOSE {Cursor}"));
            if (!hasEnded)
            {
                return;
            }
        }

        kept.Bookmarks = kept.Bookmarks with { Total = walked };
    }

    /// <summary>Gives true when the cursor has run out.</summary>
    private async Task<bool> AdvanceAsync(PositionReader positions, int strides)
    {
        var (fetch, wholeMove) = (new Statement($"FETCH 1 FROM {Cursor}"), Move(Bookmarks.Stride - 1));

        // An earlier run may have ended inside this stride. MOVE 0 would mean the current row.
        var firstRows = Bookmarks.Stride - 1 - (int)(walked % Bookmarks.Stride);
        var statements = Enumerable.Range(0, strides)
            .SelectMany<int, Statement>(stride => stride > 0 ? [wholeMove, fetch] : firstRows > 0 ? [Move(firstRows), fetch] : [fetch])
            .ToArray();
        var marked = 0;
        await using (var reader = await session.QueryAsync(statements))
        {
            while (marked < strides && await reader.ReadAsync(session.Cancellation))
            {
                kept.Bookmarks = kept.Bookmarks.CanGrow ? kept.Bookmarks.Add(positions.Read(reader)) : kept.Bookmarks;
                marked++;
                await reader.NextResultAsync(session.Cancellation);
            }
        }

        walked += session.RowsPassed(statements.Length);
        return marked < strides;
    }

    private static Statement Move(int count) => new(string.Create(CultureInfo.InvariantCulture, $"MOVE {count} FROM {Cursor}"));
}
