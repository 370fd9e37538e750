using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Replicas;

/// <summary>The result of one probe of a host. Positions are in bytes of the write-ahead log.</summary>
/// <param name="AskedAt">A timestamp from before the probe, so the result is at least this new.</param>
/// <param name="IsPrimary">Whether it is out of recovery.</param>
/// <param name="IsDirect">Whether the connection bypasses any pooler.</param>
/// <param name="IsStreaming">Whether it is receiving a log.</param>
/// <param name="Position">What a standby has replayed, or what a primary can have sent.</param>
/// <param name="End">On a primary, a position past every commit so far, even one that is not flushed yet.</param>
internal sealed record HostStatus(long AskedAt, bool IsPrimary, bool IsDirect, bool IsStreaming, long Position, long End)
{
    // At the start of a page the insert position is past the page's header, where replay stops short until the next record.
    // A role without pg_read_all_stats sees that there is a receiver, but not its status.
    private const string Sql = """
        SELECT NOT standby, pg_backend_pid(), EXISTS (SELECT FROM pg_stat_wal_receiver WHERE coalesce(status, 'streaming') = 'streaming'),
            coalesce(CASE WHEN standby THEN pg_last_wal_replay_lsn() ELSE pg_current_wal_flush_lsn() END - '0/0', 0)::int8,
            (inserted - CASE
                WHEN inserted % pg_size_bytes(current_setting('wal_segment_size')) = 40 THEN 40
                WHEN inserted % current_setting('wal_block_size')::int = 24 THEN 24 ELSE 0 END)::int8
        FROM pg_is_in_recovery() AS standby,
            LATERAL (SELECT CASE WHEN standby THEN 0 ELSE pg_current_wal_insert_lsn() - '0/0' END OFFSET 0) AS log (inserted)
        """;

    // No standby ever reaches this position, so all reads stay on the primary.
    private const long Unknown = long.MaxValue;

    private static readonly string RoleSql =
        FormattableString.Invariant($"SELECT NOT pg_is_in_recovery(), pg_backend_pid(), false, {Unknown}, {Unknown}");

    /// <summary>False for a host that does not tell its positions, as on Aurora.</summary>
    public bool HasPositions => Position != Unknown;

    public static async Task<HostStatus> ReadAsync(NpgsqlDataSource source, long now, bool asksPositions, CancellationToken ct)
    {
        try
        {
            return await ReadAsync(source, now, asksPositions ? Sql : RoleSql, ct);
        }
        catch (PostgresException error) when (asksPositions && FailureClassifier.IsUnavailableFunction(error))
        {
            return await ReadAsync(source, now, RoleSql, ct);
        }
    }

    private static async Task<HostStatus> ReadAsync(NpgsqlDataSource source, long now, string sql, CancellationToken ct)
    {
        await using var connection = await source.OpenConnectionAsync(ct);
        await using var command = new NpgsqlCommand(sql, connection);
        await using var row = await command.ExecuteReaderAsync(ct);
        await row.ReadAsync(ct);

        // A pooler makes up the process id that it gives a client.
        return new(now, row.GetBoolean(0), row.GetInt32(1) == connection.ProcessID, row.GetBoolean(2), row.GetInt64(3), row.GetInt64(4));
    }
}
