namespace GridApi.Postgres.Replicas;

/// <summary>
/// Finds the data's version on a standby, whose snapshots leave out running transactions and so prove nothing. The version is the replay
/// position, and it counts only if it was the same before the snapshot and after it.
/// </summary>
internal sealed class ReplayWatch
{
    /// <summary>
    /// A branch of a CASE that runs after the snapshot. A commit is visible a moment before the position moves past it, so there must
    /// also be nothing left to replay: nothing more has been received, and with a receiver running nothing comes from an archive.
    /// </summary>
    public const string Sql =
        "WHEN pg_last_wal_replay_lsn() = pg_last_wal_receive_lsn() AND (pg_stat_get_wal_receiver()).pid IS NOT NULL " +
        $"THEN concat('{Mark}', pg_last_wal_replay_lsn(), '@', pg_postmaster_start_time())";

    private const string Mark = "replayed ";

    /// <summary>Null until the host has turned out to be a standby. Read before a snapshot, it is the position before it.</summary>
    public string? Last { get; private set; }

    /// <summary>The version that may be relied on, given <see cref="Last"/> from before the snapshot and the one read after it.</summary>
    public string? Confirm(string? before, string? after)
    {
        if (after is not null && !after.StartsWith(Mark, StringComparison.Ordinal))
        {
            return after;
        }

        Last = after ?? "";
        return after == before ? after : null;
    }
}
