using System.Diagnostics;
using System.Globalization;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>Reads a log's state, and the entries since an earlier state, in one snapshot and one round trip.</summary>
internal sealed class LogBatchReader(Database database, TimeSpan timeout)
{
    /// <summary>The most entries that one read takes, to bound its memory. If there are more, the streams get a reset.</summary>
    public const int MaxEntries = 20_000;

    public Task<LogBatch> ReadAsync(LoggedTable table, LogState? since, CancellationToken ct) =>
        database.RunAsync(timeout, session => ReadAsync(session, table, since), new(ct));

    private static async Task<LogBatch> ReadAsync(Session session, LoggedTable table, LogState? since)
    {
        session.HoldSnapshot();
        var stateQuery = LogState.Query(table.Log, session.Connection.PostgreSqlVersion);
        await using var reader = await session.QueryAsync(since is null ? [stateQuery] : [stateQuery, EntriesQuery(table, since.Position)]);
        var state = await LogState.ReadAsync(reader, session.Cancellation);
        if (state is null || since is null || !since.LeadsTo(state))
        {
            return new(table, state, null);
        }

        await reader.NextResultAsync(session.Cancellation);
        return new(table, state, await ReadEntriesAsync(reader, table.Columns.Count, session.Cancellation));
    }

    /// <summary>
    /// Transactions are ordered by their last entries. Of two that wrote the same row, the second waited for the first to commit, so
    /// its last entry is the later one.
    /// </summary>
    private static Statement EntriesQuery(LoggedTable table, LogPosition since)
    {
        var parameters = new SqlParameters();
        var unseen = new UnseenEntries(table.Log, since, parameters);
        var positions = table.Columns.Select(table.Log.PositionOf).ToList();
        var cells = positions.Select(index => FormattableString.Invariant($", old[{index}] AS old_{index}"))
            .Concat(positions.Select(index => FormattableString.Invariant($", new[{index}] AS new_{index}")));
        return new(
            FormattableString.Invariant($"""
                SELECT * FROM (
                    SELECT xid::text AS id, action::text, {unseen.IsGap} AS is_gap{string.Concat(cells)}, at, ctid AS place
                    {unseen.Sql} LIMIT {MaxEntries + 1}) AS entries
                ORDER BY max(at) OVER (PARTITION BY id), id, at, place
                """),
            parameters);
    }

    private static async Task<List<LogEntry>?> ReadEntriesAsync(NpgsqlDataReader reader, int columns, CancellationToken ct)
    {
        const int FirstCell = 3;
        string?[] ReadCells(int first) =>
            [.. Enumerable.Range(first, columns).Select(index => reader.IsDBNull(index) ? null : reader.GetString(index))];

        var entries = new List<LogEntry>();
        for (var count = 1; await reader.ReadAsync(ct); count++)
        {
            var transaction = ulong.Parse(reader.GetString(0), CultureInfo.InvariantCulture);
            var action = reader.GetString(1)[0];
            var isGap = reader.GetBoolean(2);
            if (isGap || count > MaxEntries)
            {
                return null;
            }

            if (action is not ChangeLogFormat.Pruned)
            {
                var before = action is ChangeLogFormat.Insert ? null : ReadCells(FirstCell);
                var after = action is ChangeLogFormat.Delete ? null : ReadCells(FirstCell + columns);
                entries.Add(new(transaction, NameOf(action), before, after));
            }
        }

        return entries;
    }

    private static string NameOf(char action) => action switch
    {
        ChangeLogFormat.Insert => "insert",
        ChangeLogFormat.Update => "update",
        ChangeLogFormat.Delete => "delete",
        _ => throw new UnreachableException($"A change log has no action '{action}'."),
    };
}
