using System.Globalization;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Caching;

/// <summary>
/// Adds bookmarks by moving an SQL cursor over the sort values, from the nearest bookmark toward a row. Unlike a recursive query, which
/// seeks once for each bookmark, a cursor has one plan for the whole walk. So an order that no index quite serves costs one sort, not
/// thousands.
/// </summary>
/// <param name="session">The session to walk in.</param>
/// <param name="rows">The query's rows.</param>
/// <param name="bookmarks">The marks so far.</param>
/// <param name="publish">Takes the marks after each round trip, so that the work is not lost if the client leaves.</param>
internal sealed class BookmarkWalk(Session session, OrderedRows rows, Bookmarks bookmarks, Action<Bookmarks> publish)
{
    private const int StridesPerTrip = 128;
    private const string Cursor = "bookmarks";

    private static readonly Statement PlanForAllRows = Statement.Setup("SELECT set_config('cursor_tuple_fraction', '1', true)");

    private int lastMark;

    // How many rows lie at or before the cursor, counted from the query's first.
    private long walked;

    /// <summary>
    /// Adds bookmarks until the row at that index is within a stride of one. Returns the number of rows if it reached the end first.
    /// </summary>
    public async Task<long?> ExtendAsync(long index)
    {
        lastMark = bookmarks.Before(index);
        walked = bookmarks.RankOf(lastMark);
        var distance = (index - walked) / Bookmarks.Stride * Bookmarks.Stride;
        var goal = walked + distance;
        var start = lastMark < 0 ? null : bookmarks.Marks[lastMark].Position;
        using var positions = new RowPositionReader(rows.Terms);
        foreach (var run in rows.SelectRuns(positions.Selected, start, distance))
        {
            if (!await WalkRunAsync(run, positions, goal))
            {
                return null;
            }
        }

        publish(bookmarks with { ReachesEnd = true });
        return walked;
    }

    /// <summary>Walks one of the statements that together cover the order. Returns true if its rows ran out before the goal.</summary>
    private async Task<bool> WalkRunAsync(Statement run, RowPositionReader positions, long goal)
    {
        var declare = run with { Sql = $"DECLARE {Cursor} NO SCROLL CURSOR FOR {run.Sql}", Kind = StatementKind.Cursor };
        await session.ExecuteAsync(PlanForAllRows, declare);
        var hasEnded = false;
        while (!hasEnded && walked < goal && !bookmarks.IsFull)
        {
            var stridesLeft = (goal - bookmarks.RankOf(lastMark)) / Bookmarks.Stride;
            hasEnded = await AdvanceAsync(positions, (int)Math.Min(StridesPerTrip, stridesLeft));
        }

        await session.ExecuteAsync(Statement.Command($"CLOSE {Cursor}"));
        return hasEnded;
    }

    /// <summary>Skips to the last row of each stride and marks it. Returns true when the cursor has run out.</summary>
    private async Task<bool> AdvanceAsync(RowPositionReader positions, int strides)
    {
        var rank = bookmarks.RankOf(lastMark);
        var fetch = OnCursor("FETCH", 1);
        var wholeMove = OnCursor("MOVE", Bookmarks.Stride - 1);

        // An earlier run may have ended inside this stride. MOVE 0 would mean the current row.
        var firstRows = Bookmarks.Stride - 1 - (int)(walked - rank);
        Statement[] firstStride = firstRows > 0 ? [OnCursor("MOVE", firstRows), fetch] : [fetch];
        Statement[] statements = [.. Enumerable.Range(0, strides).SelectMany(stride => stride == 0 ? firstStride : [wholeMove, fetch])];
        var marks = new List<Bookmark>();
        await using (var reader = await session.QueryAsync(statements))
        {
            while (marks.Count < strides && await reader.ReadAsync(session.Cancellation))
            {
                rank += Bookmarks.Stride;
                marks.Add(new(positions.Read(reader), rank));
                await reader.NextResultAsync(session.Cancellation);
            }
        }

        walked += session.RowsPassed(statements.Length);
        bookmarks = bookmarks.Insert(lastMark + 1, marks);
        lastMark += marks.Count;
        publish(bookmarks);
        return marks.Count < strides;
    }

    // The cursor's query runs during MOVE and FETCH, so they carry its facts for classifying errors.
    private Statement OnCursor(string verb, int count) =>
        Statement.Command(string.Create(CultureInfo.InvariantCulture, $"{verb} {count} FROM {Cursor}")) with { Facts = rows.Facts };
}
