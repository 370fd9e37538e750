using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Finds the data version on a standby, whose snapshots leave out running transactions and so cannot serve as one. The version is the WAL
/// replay position, and it counts only if it was the same before and after the snapshot. A standby that does not report its position, as
/// on Aurora, has no version, and so nothing is cached from it.
/// </summary>
internal sealed class ReplayMonitor
{
    /// <summary>
    /// A branch of a CASE that runs after the snapshot. A commit is visible a moment before the position moves past it, so there must
    /// also be nothing left to replay: nothing more has been received, and with a receiver running nothing comes from an archive.
    /// </summary>
    public const string Sql =
        "WHEN pg_last_wal_replay_lsn() = pg_last_wal_receive_lsn() AND (pg_stat_get_wal_receiver()).pid IS NOT NULL " +
        $"THEN concat('{Mark}', pg_last_wal_replay_lsn(), '@', pg_postmaster_start_time())";

    private const string Mark = "replayed ";

    private const string CheckSql = "SELECT pg_last_wal_replay_lsn(), pg_last_wal_receive_lsn(), pg_stat_get_wal_receiver()::text";

    private volatile string? last;
    private volatile bool isChecked;
    private volatile bool reportsPosition;

    /// <summary>The position last read, which is before the next snapshot. Null unless the host is a standby that tells it.</summary>
    public string? Last => reportsPosition ? last : null;

    /// <summary>Whether the host has turned out to be a standby, and <see cref="CheckAsync"/> has yet to run.</summary>
    public bool NeedsCheck => last is not null && !isChecked;

    /// <summary>Finds out whether <see cref="Sql"/> can run. It must be called outside a transaction, which a failure would end.</summary>
    public async Task CheckAsync(NpgsqlConnection connection, CancellationToken ct)
    {
        try
        {
            await using var command = new NpgsqlCommand(CheckSql, connection) { AllResultTypesAreUnknown = true };
            await command.ExecuteNonQueryAsync(ct);
            reportsPosition = true;
        }
        catch (PostgresException error) when (FailureClassifier.IsUnavailableFunction(error))
        {
            reportsPosition = false;
        }

        isChecked = true;
    }

    /// <summary>The version that may be relied on, given <see cref="Last"/> from before the snapshot and the one read after it.</summary>
    public string? Confirm(string? before, string? after)
    {
        if (after is not null && !after.StartsWith(Mark, StringComparison.Ordinal))
        {
            return after;
        }

        last = after ?? "";
        return after == before ? after : null;
    }
}
