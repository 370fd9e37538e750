using System.Globalization;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>The statement that goes before a request's own. Its settings end with the transaction, so none outlives the request.</summary>
internal static class Guard
{
    // Compiling a plan costs more than it saves on a window, and cannot be cancelled.
    private const string Always =
        "SELECT set_config('statement_timeout', $1::text, true), set_config('transaction_read_only', 'on', true), " +
        "set_config('jit', 'off', true), ";

    private const string Custom = Always + "set_config('plan_cache_mode', 'force_custom_plan', true)";

    // Without the values the planner takes a LIMIT for a tenth of the rows, and would rather sort than follow the index.
    private const string Generic =
        Always + "set_config('plan_cache_mode', 'force_generic_plan', true), set_config('enable_sort', 'off', true)";

    // Equal snapshots see the same rows. A standby's leaves out running transactions, and a restored server may repeat one.
    private const string Snapshot =
        Custom + ", CASE WHEN NOT pg_is_in_recovery() THEN concat(pg_current_snapshot(), '@', pg_postmaster_start_time()) ";

    private const string WithVersion = Snapshot + "END";
    private const string WithStandbyVersion = Snapshot + ReplayWatch.Sql + " END";

    // An instance that falls silent must not keep its locks.
    private const string Writing =
        "SELECT set_config('statement_timeout', $1::text, true), set_config('idle_in_transaction_session_timeout', $1::text, true), " +
        "set_config('jit', 'off', true), set_config('plan_cache_mode', 'force_custom_plan', true)";

    /// <summary>The settings that <see cref="ForWriting"/> changes.</summary>
    public static IEnumerable<string> SetForWriting => Writing.Split("set_config('").Skip(1).Select(call => call.Split('\'')[0]);

    public static Statement ForWriting(TimeSpan timeLeft) => For(timeLeft, false, false) with { Sql = Writing };

    /// <summary>The data's version, where it is read, is the last column.</summary>
    public static Statement For(TimeSpan timeLeft, bool readsVersion, bool isGeneric, bool wasStandby = false) => new(
        readsVersion ? (wasStandby ? WithStandbyVersion : WithVersion) : isGeneric ? Generic : Custom,
        [new(((int)Math.Clamp(timeLeft.TotalMilliseconds, 1, int.MaxValue)).ToString(CultureInfo.InvariantCulture), "text", null)]);
}
