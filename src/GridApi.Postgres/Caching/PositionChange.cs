using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Caching;

/// <summary>
/// A position in the sort order at which rows were added or removed since the cached positions (the marks) were computed.
/// </summary>
/// <param name="MarksBefore">How many marks lie before it.</param>
/// <param name="IsMark">Whether it is itself the position of the next mark.</param>
/// <param name="Net">1 for a row that came, and -1 for one that left.</param>
/// <param name="Position">Its values, as a mark has them.</param>
internal sealed record PositionChange(int MarksBefore, bool IsMark, long Net, RowPosition Position)
{
    /// <summary>
    /// Places the logged changes among the marks, in order. Only PostgreSQL can compare values as the query does, so it sorts the marks
    /// and the changes together, and counts the marks with a running sum.
    /// </summary>
    /// <param name="session">The session in whose snapshot the lookup was checked.</param>
    /// <param name="lookup">The cached positions.</param>
    /// <param name="rows">The query's rows.</param>
    /// <param name="columns">What each mark holds. The order's terms come last.</param>
    /// <param name="marks">The marks, in order.</param>
    public static async Task<List<PositionChange>> ReadAsync(
        Session session,
        CacheLookup<Positions> lookup,
        OrderedRows rows,
        IReadOnlyList<OrderTerm> columns,
        IReadOnlyList<RowPosition> marks)
    {
        var parameters = new SqlParameters(rows.Ordered);
        var named = PositionTable.Columns(columns);
        var names = string.Join(", ", named.Select(column => column.Sql));
        var order = string.Join(", ", named.TakeLast(rows.Terms.Count).Select(term => term.OrderBy(term.Sql)));
        var source = lookup.ChangedRows!.Source(parameters);
        var changed = $"SELECT {string.Join(", ", columns.Select(column => column.Sql))} FROM {source} WHERE {rows.Filter ?? "true"}";
        var together = $"SELECT 0 AS sign, {names} FROM {PositionTable.Of(columns, marks, parameters)} "
            + $"UNION ALL SELECT {ChangedRows.Sign}, changed.* FROM {ChangedRows.WithSigns(changed, "changed")}";
        var counted = $"SELECT {names}, sum(sign) AS net, bool_or(sign = 0) AS is_mark, "
            + $"sum(count(*) FILTER (WHERE sign = 0)) OVER (ORDER BY {order}) AS marks FROM ({together}) AS together GROUP BY {names}";

        using var positions = new RowPositionReader(named, ["marks::int - is_mark::int", "is_mark", "net"]);
        var select = $"SELECT {string.Join(", ", positions.Selected)} FROM ({counted}) AS counted WHERE net <> 0 ORDER BY {order}";
        await using var reader = await session.QueryAsync(
            new Statement($"{lookup.WithChanges(parameters)} {select}", parameters) { Kind = StatementKind.Setup });
        var changes = new List<PositionChange>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            changes.Add(new(reader.GetInt32(0), reader.GetBoolean(1), reader.GetInt64(2), positions.Read(reader)));
        }

        return changes;
    }
}
