using System.Security.Cryptography;
using System.Text;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>
/// The SQL that makes a table report the writes that do not come through GridApi, without ever failing them. PostgreSQL fails a write
/// that would put a foreign table's rows in a transition table, so only a table without children uses transition tables. A partitioned
/// table reports row by row. A parent of inheriting tables sends resets, since its children would not fire its row triggers.
/// </summary>
internal static class TriggerScript
{
    private static readonly string[] Actions = ["insert", "update", "delete", "truncate"];

    public static string For(Grid grid, ServedGrids served, IReadOnlyList<string> virtualColumns)
    {
        var table = grid.Table;
        if (table.Kind is not (TableKind.Table or TableKind.PartitionedTable))
        {
            throw new SetupException(
                $"The grid {ErrorText.Quote(grid.Name)} is a view or a foreign table, which cannot have these triggers. Name a table.");
        }

        if (table.Distribution is not null)
        {
            throw new SetupException(
                $"The grid {ErrorText.Quote(grid.Name)} is in Citus's shards, which cannot have these triggers. "
                + "Only edits that are made through GridApi give it events.");
        }

        // A digest keeps the function's name within 63 bytes, and apart from that of every other table.
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(table.Name)), 0, 8);
        var function = $"{SqlNames.Quote(table.Schema)}.gridapi_events_{digest}";
        var tableDigest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(SqlNames.Of(table))), 0, 8);
        var counter = $"gridapi.rows_{tableDigest}";

        // A trigger cannot read a virtual generated column.
        var body = TriggerFunction.Body(
            NotificationColumns.Of(table, served).FindAll(column => !virtualColumns.Contains(column.Name)), counter);
        var drops = Actions.Select(action => $"DROP TRIGGER IF EXISTS gridapi_events_{action} ON {SqlNames.Of(table)};");
        string[] triggers = table.Kind is TableKind.PartitionedTable
            ? [RowTrigger(table, $"gridapi_events_{tableDigest}", function, counter), StatementTrigger(table, "truncate", function)]
            : [.. Actions.Select(action => StatementTrigger(table, action, function))];

        return $"""
            -- Reports this table's writes to GridApi's events. Run it again after a change to the table or to the settings.
            -- To undo it, drop the function with CASCADE.
            BEGIN;
            SET LOCAL client_encoding = 'UTF8';
            SET LOCAL client_min_messages = warning;
            -- Writes would queue behind this script while it waits for the table.
            SET LOCAL lock_timeout = '2s';
            CREATE OR REPLACE FUNCTION {function}() RETURNS trigger
            LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET extra_float_digits = 3 AS {SqlNames.DollarQuote(body)};
            {string.Join('\n', drops)}
            {string.Join('\n', triggers)}
            DO $$ BEGIN
              IF pg_catalog.current_setting('max_prepared_transactions') <> '0' THEN
                RAISE WARNING 'This server allows two-phase commit, so writes are reported only where {TriggerFunction.Switch} is on.'
                  USING HINT = 'For each role that never uses PREPARE TRANSACTION: ALTER ROLE name SET {TriggerFunction.Switch} = on';
              END IF;
            END $$;
            COMMIT;
            """;
    }

    private static string StatementTrigger(Table table, string action, string function)
    {
        var sendsReset = action is "truncate" || table.HasChildren;
        var rows = action switch
        {
            _ when sendsReset => "",
            "insert" => "REFERENCING NEW TABLE AS new_rows ",
            "update" => "REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows ",
            _ => "REFERENCING OLD TABLE AS old_rows ",
        };
        return $"""
            CREATE TRIGGER gridapi_events_{action} AFTER {action.ToUpperInvariant()} ON {SqlNames.Of(table)}
              {rows}FOR EACH STATEMENT EXECUTE FUNCTION {function}({(sendsReset ? $"'{ChangeNotification.Reset}'" : "")});
            """;
    }

    /// <summary>Its condition counts the transaction's rows, so that a bulk write queues only the first few calls.</summary>
    private static string RowTrigger(Table table, string name, string function, string counter) => $"""
        CREATE OR REPLACE TRIGGER {name} AFTER INSERT OR UPDATE OR DELETE ON {SqlNames.Of(table)}
          FOR EACH ROW WHEN (CASE
            WHEN pg_catalog.pg_trigger_depth() = 0 AND pg_catalog.current_setting('{NotificationSender.OwnWriteSetting}', true)
              = {SqlNames.Text(SqlNames.Of(table))}::regclass::oid::text THEN false
            WHEN pg_catalog.length(pg_catalog.current_setting('{counter}', true)) > {TriggerFunction.MaxSingleRows} THEN false
            ELSE pg_catalog.set_config('{counter}', pg_catalog.concat(pg_catalog.current_setting('{counter}', true), '|'), true) <> '' END)
          EXECUTE FUNCTION {function}();
        """;
}
