using System.Security.Cryptography;
using System.Text;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>The SQL that makes a table report the writes that do not come through GridApi.</summary>
internal static class TriggerScript
{
    // No notice has room for this many rows, so a bulk write is not read to its end.
    private const int MostRows = Notice.MostBytes / 4;

    public static string For(Grid grid, ServedGrids served)
    {
        var table = grid.Table;
        if (table.Kind is not (TableKind.Table or TableKind.PartitionedTable))
        {
            throw new SetupException(
                $"The grid {Wording.Quote(grid.Name)} is a view or a foreign table, which cannot have these triggers. Name a table.");
        }

        // A digest keeps the function's name within 63 bytes, and apart from that of every other table.
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(table.Name)), 0, 8);
        var function = $"{SqlNames.Quote(table.Schema)}.gridapi_events_{digest}";
        var body = Body(NoticeColumns.Of(table, served));
        var tag = Enumerable.Range(0, int.MaxValue).Select(count => $"$body{new string('_', count)}$")
            .First(each => !body.Contains(each, StringComparison.Ordinal));
        string Trigger(string action, string rows) => $"""
            DROP TRIGGER IF EXISTS gridapi_events_{action} ON {SqlNames.Of(table)};
            CREATE TRIGGER gridapi_events_{action} AFTER {action.ToUpperInvariant()} ON {SqlNames.Of(table)}
              {rows}FOR EACH STATEMENT EXECUTE FUNCTION {function}();
            """;
        return $"""
            -- Reports this table's writes to GridApi's events. Run it again after a change to the table or to the settings.
            -- To undo it, drop the function with CASCADE.
            BEGIN;
            SET LOCAL client_min_messages = warning;
            CREATE OR REPLACE FUNCTION {function}() RETURNS trigger
            LANGUAGE plpgsql SET search_path = pg_catalog SET extra_float_digits = 3 AS {tag}
            {body}
            {tag};
            {Trigger("insert", "REFERENCING NEW TABLE AS new_rows ")}
            {Trigger("update", "REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows ")}
            {Trigger("delete", "REFERENCING OLD TABLE AS old_rows ")}
            {Trigger("truncate", "")}
            COMMIT;
            """;
    }

    private static string Body(List<Column> columns)
    {
        string Collect(string name) =>
            $"{name}s := (SELECT coalesce(jsonb_agg(cells), '[]') FROM (SELECT {NoticeColumns.RowSql(columns, "r")} AS cells "
            + $"FROM {name}_rows AS r LIMIT {MostRows}) AS some_rows);";
        var names = string.Join(", ", columns.Select(column => Text(column.Name)));
        return $"""
            DECLARE
              olds jsonb := '[]';
              news jsonb := '[]';
              head jsonb := jsonb_build_object('schema', TG_TABLE_SCHEMA, 'table', TG_TABLE_NAME, 'action', 'reset');
              payload text;
            BEGIN
              -- GridApi reports its own writes.
              IF pg_trigger_depth() = 1 AND current_setting('{NoticeSender.OwnWriteSetting}', true) = TG_RELID::text THEN
                RETURN NULL;
              END IF;
              BEGIN
                IF TG_OP IN ('UPDATE', 'DELETE') THEN
                  {Collect("old")}
                END IF;
                IF TG_OP IN ('INSERT', 'UPDATE') THEN
                  {Collect("new")}
                END IF;
                IF TG_OP <> 'TRUNCATE' THEN
                  IF olds = '[]' AND news = '[]' THEN
                    RETURN NULL;
                  END IF;
                  payload := head || jsonb_build_object(
                      'action', lower(TG_OP), 'columns', ARRAY[{names}]::text[], 'old', olds, 'new', news);
                END IF;
              EXCEPTION WHEN undefined_column THEN
                -- A column that is renamed or dropped must not stop the table's writes.
                payload := NULL;
              END;
              PERFORM pg_notify('{Notice.Channel}', CASE WHEN octet_length(payload) <= {Notice.MostBytes} THEN payload ELSE head::text END);
              RETURN NULL;
            END
            """;
    }

    private static string Text(string text) =>
        $"E'{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";
}
