using System.Text.Json;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// The SQL that gives one table a change log, or removes it. It needs no connection to be written, and must run in a transaction.
/// <para>
/// The log and its functions belong to the table's owner, whoever runs the script, so that they have no right that the owner lacks.
/// Only the named reader is granted the log, and a policy shows it only to a role that can read every row of the table.
/// </para>
/// </summary>
internal sealed class ChangeLogScript(string schema, string tableName)
{
    private readonly string name = ChangeLogFormat.NameFor(schema, tableName);

    private string Table => SqlNames.Of(schema, tableName);

    private string Log => SqlNames.Of(schema, name);

    private string Prune => SqlNames.Of(schema, $"{name}_prune");

    /// <summary>Wraps statements in a transaction, for a script that is run by itself.</summary>
    public static string InTransaction(string comment, IEnumerable<string> parts) => $"""
        -- {comment}
        BEGIN;
        SET LOCAL client_encoding = 'UTF8';
        SET LOCAL client_min_messages = warning;
        -- The application's writes would queue behind this script while it waits for a table.
        SET LOCAL lock_timeout = '2s';

        {string.Join("\n\n", parts)}

        COMMIT;
        """;

    /// <summary>Replaces any log that the table has.</summary>
    /// <param name="columns">The columns to copy into the log.</param>
    /// <param name="reader">The role that GridApi connects as, or null for the one that runs the script.</param>
    public string Install(IReadOnlyList<string> columns, string? reader)
    {
        var functions = new ChangeLogFunctions(Table, Log, Prune, counter: $"gridapi.rows_in_{name}");
        var tableId = $"pg_catalog.to_regclass({SqlNames.Text(Table)})";
        var notification = JsonSerializer.Serialize(new { schema, table = tableName, action = "reset", isSchemaChange = true });
        return $"""
            {Remove()}
            CREATE TABLE {Log} (
              xid xid8 NOT NULL DEFAULT pg_catalog.pg_current_xact_id(),
              at timestamptz NOT NULL DEFAULT pg_catalog.clock_timestamp(),
              action "char" NOT NULL,
              old text[],
              new text[]
            ) WITH (vacuum_truncate = false);
            CREATE INDEX ON {Log} (xid);
            -- A reader takes a log that shows it no entry for one that it may not read.
            INSERT INTO {Log} (action) VALUES ('{ChangeLogFormat.Reset}');
            -- Under a publication FOR ALL TABLES, pruning needs a replica identity.
            ALTER TABLE {Log} REPLICA IDENTITY FULL, ENABLE ROW LEVEL SECURITY;
            CREATE POLICY readers_of_the_table ON {Log} FOR SELECT
              USING ((SELECT pg_catalog.has_table_privilege({tableId}, 'SELECT')
                AND NOT pg_catalog.row_security_active({tableId})));
            CREATE FUNCTION {Prune}(keep int) RETURNS void LANGUAGE plpgsql
            SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off
            AS {SqlNames.DollarQuote(functions.PruneBody)};
            CREATE FUNCTION {Log}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
            SET search_path = pg_catalog, pg_temp SET DateStyle = ISO SET IntervalStyle = postgres SET extra_float_digits = 3
            AS {SqlNames.DollarQuote(functions.TriggerBody(columns))};
            {TransferOwnership()}
            GRANT SELECT ON {Log} TO {(reader is null ? "CURRENT_USER" : SqlNames.Quote(reader))};
            CREATE TRIGGER {name} AFTER INSERT OR UPDATE OR DELETE ON {Table} FOR EACH ROW
              WHEN ({functions.Condition})
              EXECUTE FUNCTION {Log}({SqlNames.Text(ChangeLogFormat.WriteArgument(columns))});
            -- The log must also see what logical replication writes.
            ALTER TABLE {Table} ENABLE ALWAYS TRIGGER {name};
            -- Open event streams of this table change over to its log.
            NOTIFY gridapi, {SqlNames.Text(notification)};
            """;
    }

    /// <summary>A statement that fails for a column that the table lacks. The trigger itself would only log resets.</summary>
    public string RequireColumns(IEnumerable<string> columns) =>
        $"DO {SqlNames.DollarQuote($"BEGIN PERFORM {string.Join(", ", columns.Select(SqlNames.Quote))} FROM {Table} LIMIT 0; END")};";

    /// <summary>Removes the table's log, also one that was made while the table had another name.</summary>
    public string Remove() => "DO " + SqlNames.DollarQuote($"""
        DECLARE
          log record;
        BEGIN
          FOR log IN
            SELECT {SqlNames.Text(schema)}::name AS schema, '{name}'::name AS name
            UNION SELECT n.nspname, p.proname
            FROM pg_catalog.pg_trigger t
            JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid
            JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
            WHERE t.tgrelid = pg_catalog.to_regclass({SqlNames.Text(Table)}) AND t.tgparentid = 0
              AND p.proname ~ '^{ChangeLogFormat.Prefix}[0-9a-f]+$'
          LOOP
            EXECUTE pg_catalog.format('DROP FUNCTION IF EXISTS %I.%I() CASCADE', log.schema, log.name);
            EXECUTE pg_catalog.format('DROP FUNCTION IF EXISTS %I.%I(int)', log.schema, log.name || '_prune');
            EXECUTE pg_catalog.format('DROP TABLE IF EXISTS %I.%I', log.schema, log.name);
          END LOOP;
        END
        """) + ";";

    /// <summary>Gives the log to the table's owner, and takes back what default privileges have granted to others.</summary>
    private string TransferOwnership() => "DO " + SqlNames.DollarQuote($"""
        DECLARE
          owner regrole := (SELECT relowner FROM pg_catalog.pg_class WHERE oid = {SqlNames.Text(Table)}::regclass);
          log text := {SqlNames.Text(Log)};
          other text;
        BEGIN
          EXECUTE pg_catalog.format('ALTER TABLE %s OWNER TO %s', log, owner);
          EXECUTE pg_catalog.format('ALTER FUNCTION %s() OWNER TO %s', log, owner);
          EXECUTE pg_catalog.format('ALTER FUNCTION %s(int) OWNER TO %s', {SqlNames.Text(Prune)}, owner);
          FOR other IN
            SELECT DISTINCT CASE WHEN a.grantee = 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
            FROM pg_catalog.pg_class c, pg_catalog.aclexplode(c.relacl) a
            WHERE c.oid = log::regclass AND a.grantee <> c.relowner
          LOOP
            EXECUTE pg_catalog.format('REVOKE ALL ON %s FROM %s', log, other);
          END LOOP;
        END
        """) + ";";
}
