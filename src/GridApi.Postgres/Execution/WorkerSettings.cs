using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Passes a transaction's settings on to Citus's workers, where the rows are read. Citus forwards only the text of a SET LOCAL, which
/// takes no parameters. So a block reads each setting back on the coordinator and sets it again, and no claim appears in GridApi's SQL.
/// </summary>
internal static class WorkerSettings
{
    // One shard's plan says nothing of the others where tenants differ in size, so EXPLAIN is to ask all of them.
    private const string Forward = """
        DO $$ DECLARE setting text; BEGIN
          SET LOCAL citus.explain_all_tasks = on;
          SET LOCAL citus.propagate_set_commands = 'local';
          FOREACH setting IN ARRAY ARRAY['statement_timeout', 'jit', 'transaction_read_only', 'TimeZone', 'request.jwt.claims'] LOOP
            IF pg_catalog.current_setting(setting, true) <> '' THEN
              EXECUTE pg_catalog.format('SET LOCAL %s = %L', setting, pg_catalog.current_setting(setting));
            END IF;
          END LOOP;
        END $$
        """;

    // Once a transaction has read the coordinator's own copy of a reference table, Citus refuses to explain a query on it.
    private static readonly Statement NoLocalExecution = Statement.Setup("SET LOCAL citus.enable_local_execution = off");

    /// <summary>The statements that follow the coordinator's own settings. They give no result.</summary>
    /// <param name="isOwnTransaction">False in an application's transaction, which may have run statements locally already.</param>
    public static Statement[] Statements(bool isOwnTransaction) =>
        isOwnTransaction ? [NoLocalExecution, Statement.Setup(Forward)] : [Statement.Setup(Forward)];
}
