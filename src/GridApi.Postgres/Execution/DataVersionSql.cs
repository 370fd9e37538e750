
namespace GridApi.Postgres.Execution;

/// <summary>
/// The SQL for the data version: a text that stays equal until something is written. On a primary it is the snapshot, since equal
/// snapshots see the same rows. That holds only until the server restarts, because a crash empties unlogged tables, loses asynchronous
/// commits and may reuse their transaction ids. So the version also identifies the server's run.
/// </summary>
internal static class DataVersionSql
{
    // A backend's crash does not restart the postmaster. It does reset the statistics, and its recovery ends with a checkpoint.
    private const string LastCrash = "extract(epoch FROM pg_stat_get_bgwriter_stat_reset_time())";

    // Before version 15, reading any statistic waits for the collector process.
    private const string LastCheckpoint = "(pg_control_checkpoint()).checkpoint_lsn";

    /// <summary>The SQL for a text that differs after any restart or crash of the server. It does not depend on the time zone.</summary>
    public static string ServerRun(Version server) =>
        $"concat(extract(epoch FROM pg_postmaster_start_time()), '@', {(server.Major >= 15 ? LastCrash : LastCheckpoint)})";

    /// <summary>The version's SQL. On a standby it gives null, unless the host is already known to be one.</summary>
    public static string For(Version server, bool isKnownStandby)
    {
        var onStandby = isKnownStandby ? ReplayMonitor.Sql : "";
        return $"CASE WHEN NOT pg_is_in_recovery() THEN concat(pg_current_snapshot(), '@', {ServerRun(server)}) {onStandby} END";
    }
}
