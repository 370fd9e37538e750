using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// The PL/pgSQL that fills and prunes one table's change log. It runs inside the application's transactions, and so must never fail
/// or block them:
/// <list type="bullet">
/// <item>Writers only insert, so none waits for another. Pruning skips the entries that another pruner has locked.</item>
/// <item>Cells are read by name inside an exception block, so a dropped or renamed column gives a reset entry, not an error.</item>
/// <item>The insert stands outside that block, where it would cost a subtransaction id for each row. Its rights are checked first.</item>
/// <item>No sequence is used, since that would change what <c>lastval()</c> gives the application.</item>
/// </list>
/// </summary>
internal sealed class ChangeLogFunctions(string table, string log, string prune, string counter)
{
    /// <summary>The most rows of one transaction that are logged. Past that, starting again is cheaper for readers too.</summary>
    public const int MaxRowsPerTransaction = 10_000;

    /// <summary>How many of the newest entries survive pruning.</summary>
    public const int KeptEntries = 50_000;

    private const int MaxCellBytes = 1000;

    // About one write in so many prunes. It must be a power of two.
    private const int WritesPerPrune = 2048;

    // Pruning reads the whole log, which can cost a serializable transaction its commit. So such a one prunes only a very large log.
    private const long SerializablePruneBytes = 256L * 1024 * 1024;

    private string RowsSoFar => $"coalesce(nullif(pg_catalog.current_setting('{counter}', true), ''), '0')::int";

    /// <summary>The trigger's condition. It counts the transaction's rows, so that a bulk write queues only the first calls.</summary>
    public string Condition => FormattableString.Invariant($"""
        CASE WHEN {RowsSoFar} > {MaxRowsPerTransaction} THEN false
            ELSE pg_catalog.set_config('{counter}', ({RowsSoFar} + 1)::text, true) <> '' END
        """);

    public string PruneBody => $"""
        DECLARE
          cutoff xid8;
        BEGIN
          -- A log that was restored from another cluster may hold ids from the future, which readers ignore.
          SELECT xid INTO cutoff FROM {log} WHERE xid < pg_snapshot_xmax(pg_current_snapshot()) ORDER BY xid DESC OFFSET keep LIMIT 1;
          WITH pruned AS (
            DELETE FROM {log}
            WHERE ctid = ANY (ARRAY(SELECT ctid FROM {log} WHERE xid <= cutoff LIMIT 50000 FOR UPDATE SKIP LOCKED))
            RETURNING xid::text::numeric AS id)
          INSERT INTO {log} (action, new)
          SELECT '{ChangeLogFormat.Pruned}', ARRAY[min(id)::text, max(id)::text] FROM pruned HAVING count(*) > 0;
        END
        """;

    public string TriggerBody(IReadOnlyList<string> columns)
    {
        var tracked = $"{SqlNames.Text(table)}::regclass";
        var logId = $"{SqlNames.Text(log)}::regclass";
        return FormattableString.Invariant($"""
            DECLARE
              logged_at timestamptz := clock_timestamp();
              logged_action "char" := lower(left(TG_OP, 1));
              may_log boolean := false;
              rows_so_far int;
              old_cells text[];
              new_cells text[];
            BEGIN
              BEGIN
                -- This function has its owner's rights, so it serves no other table.
                may_log := (TG_RELID = {tracked} OR pg_partition_root(TG_RELID) = pg_partition_root({tracked}))
                  AND has_table_privilege({logId}, 'INSERT') AND NOT row_security_active({logId});
                rows_so_far := {RowsSoFar};
                IF may_log IS NOT TRUE OR rows_so_far > {MaxRowsPerTransaction + 1} THEN
                  RETURN NULL;
                ELSIF rows_so_far > {MaxRowsPerTransaction} THEN
                  logged_action := '{ChangeLogFormat.Reset}';
                  PERFORM set_config('{counter}', '{MaxRowsPerTransaction + 2}', true);
                ELSE
                  IF TG_OP <> 'INSERT' THEN
                    old_cells := {Cells("OLD", columns)};
                  END IF;
                  IF TG_OP <> 'DELETE' THEN
                    new_cells := {Cells("NEW", columns)};
                  END IF;
                END IF;
              EXCEPTION WHEN OTHERS THEN
                IF may_log IS NOT TRUE THEN
                  RETURN NULL;
                END IF;
                logged_action := '{ChangeLogFormat.Reset}';
                old_cells := NULL;
              END;

              INSERT INTO {log} (at, action, old, new) VALUES (logged_at, logged_action, old_cells, new_cells);

              IF hashfloat8(date_part('epoch', logged_at)) & {WritesPerPrune - 1} = 0 THEN
                BEGIN
                  IF current_setting('transaction_isolation') <> 'serializable' OR pg_table_size({logId}) > {SerializablePruneBytes} THEN
                    PERFORM {prune}({KeptEntries});
                  END IF;
                EXCEPTION WHEN OTHERS THEN
                  -- Another transaction has pruned the same entries since this one's snapshot.
                  NULL;
                END;
              END IF;
              RETURN NULL;
            END
            """);
    }

    private static string Cells(string row, IReadOnlyList<string> columns)
    {
        var cells = columns
            .Select(column => $"{row}.{SqlNames.Quote(column)}")
            .Select(cell => FormattableString.Invariant(
                $"\n          CASE WHEN pg_column_size({cell}) > {MaxCellBytes} THEN {ChangeLogFormat.OmittedCell} ELSE {cell}::text END"));
        return $"ARRAY[{string.Join(",", cells)}]::text[]";
    }
}
