using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Finds a row's index in a query's order. The row is read for its sort values. The bookmark before those is found by sending
/// PostgreSQL a sample of the bookmarks, and then of those in between, since only it can compare them. The rows from that bookmark to the
/// row are then counted. Where there are no bookmarks to be had, all rows before it are counted.
/// </summary>
internal sealed class RowLocator(RequestCache cache, BoundQuery query, OrderedRows rows)
{
    private const int MarksPerSample = 128;
    private const long FirstWalk = 64 * Bookmarks.Stride;

    private readonly Session session = cache.Session;
    private readonly PositionCache positions = new(cache, rows);

    /// <summary>Gives the index, from 0, or null where the row does not match.</summary>
    /// <param name="oneRow">The query's rows, narrowed to the one that has the key.</param>
    public async Task<long?> LocateAsync(OrderedRows oneRow)
    {
        session.HoldSnapshot(rows.Facts);
        if (await ReadPositionAsync(oneRow) is not { } row)
        {
            return null;
        }

        // The candidate's marks are searched before they are checked, since the check must know the one whose rank to correct.
        var lookup = positions.Lookup;
        if (lookup.Candidate?.Value is { IsOrderCostly: false } cached
            && await TryFromBookmarkAsync(cached.Bookmarks, row) is { } cachedIndex)
        {
            await positions.FoldIfDueAsync();
            return cachedIndex;
        }

        await cache.CheckAsync(lookup);
        if (lookup.IsWorthBuilding && query.Order.TieBreak is not TieBreak.AllFields && await WalkToAsync(row) is { } walkedIndex)
        {
            return walkedIndex;
        }

        return await session.ScalarAsync<long>(rows.CountBefore(row));
    }

    private async Task<RowPosition?> ReadPositionAsync(OrderedRows oneRow)
    {
        using var values = new RowPositionReader(oneRow.Terms);
        await using var reader = await session.QueryAsync(oneRow.Select(values.Selected, new(0, 1)));
        return await reader.ReadAsync(session.Cancellation) ? values.Read(reader) : null;
    }

    /// <summary>
    /// Adds bookmarks, twice as far each time, until one is near the row, and returns the row's index. Null if the walk does not reach
    /// it.
    /// </summary>
    private async Task<long?> WalkToAsync(RowPosition row)
    {
        while (await positions.GetAsync() is { IsOrderCostly: false, Bookmarks: var bookmarks })
        {
            if (await TryFromBookmarkAsync(bookmarks, row) is { } index)
            {
                return index;
            }

            if (bookmarks.IsFull || session.MaxCost is not null)
            {
                return null;
            }

            var mark = await FindMarkBeforeAsync(bookmarks, row);
            var isBeyond = mark == bookmarks.Marks.Length - 1;
            await positions.WalkAsync(isBeyond ? Math.Max(2 * bookmarks.Reach, FirstWalk) : bookmarks.RankOf(mark + 1) - 1);
            if (positions.Lookup.Candidate!.Value.Bookmarks.Marks.Length == bookmarks.Marks.Length)
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>
    /// The row's index, counted from the bookmark before it. Null where the bookmarks are no longer valid, or that one is too far away.
    /// </summary>
    private async Task<long?> TryFromBookmarkAsync(Bookmarks bookmarks, RowPosition row)
    {
        var lookup = positions.Lookup;
        var mark = await FindMarkBeforeAsync(bookmarks, row);
        var after = mark < 0 ? null : bookmarks.Marks[mark].Position;
        lookup.Probe = new(rows.Terms, after, Through: null, Offset: 0);

        long between;
        await using (var reader = await cache.QueryAsync([lookup], rows.CountBetween(after, row, Bookmarks.MaxGap)))
        {
            if (!await reader.ReadAsync(session.Cancellation) || lookup.Validity is Validity.None)
            {
                return null;
            }

            between = reader.GetInt64(0);
        }

        var rankShift = lookup.Validity is Validity.Correctable ? lookup.Changes!.NetBefore : 0;
        if (mark >= 0)
        {
            lookup.Use();
        }

        return bookmarks.RankOf(mark) + rankShift + between;
    }

    /// <summary>The last mark that comes before the row, or -1.</summary>
    private async Task<int> FindMarkBeforeAsync(Bookmarks bookmarks, RowPosition row)
    {
        // The marks before low are known to come before the row, and those from high on not to.
        var low = 0;
        var high = bookmarks.Marks.Length;
        while (low < high)
        {
            var step = (high - low + MarksPerSample - 1) / MarksPerSample;
            var sample = new List<RowPosition>();
            for (var mark = low + step - 1; mark < high; mark += step)
            {
                sample.Add(bookmarks.Marks[mark].Position);
            }

            low += step * (int)await session.ScalarAsync<long>(CountMarksBefore(sample, row));
            high = Math.Min(high, low + step - 1);
        }

        return low - 1;
    }

    private Statement CountMarksBefore(List<RowPosition> marks, RowPosition row)
    {
        var parameters = new SqlParameters(rows.Ordered);
        var columns = PositionTable.Columns(rows.Terms);
        var isBefore = Keyset.RunsAfter(columns.ConvertAll(term => term.Reversed()), row, parameters);

        // The empty branch gives the marks' values the collations of the query's own.
        var noRows = $"SELECT {string.Join(", ", rows.Terms.Select(term => term.Sql))} FROM {rows.From} WHERE false";
        var table = $"(SELECT * FROM {PositionTable.Of(rows.Terms, marks, parameters)} UNION ALL {noRows}) AS marks";
        return new($"SELECT count(*) FROM {table} WHERE {string.Join(" OR ", isBefore)}", parameters);
    }
}
