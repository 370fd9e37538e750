using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>
/// The PL/pgSQL that turns a write into a <see cref="ChangeNotification"/>. It runs inside the application's transaction, so it raises
/// no error: where it cannot describe the rows it sends a reset, and where it cannot notify it warns.
/// </summary>
internal static class TriggerFunction
{
    /// <summary>The setting with which a session, a role or a database turns the triggers on or off.</summary>
    public const string Switch = "gridapi.events";

    /// <summary>The most rows of one transaction that a row trigger reports. It sends a reset for more.</summary>
    public const int MaxSingleRows = 100;

    // No notification has room for this many rows, so a bulk write is not read to its end.
    private const int MaxRows = ChangeNotification.MaxBytes / 4;

    /// <param name="columns">The columns that a notification carries.</param>
    /// <param name="counter">The setting that holds one character for each row that a row trigger has seen in this transaction.</param>
    public static string Body(IReadOnlyList<Column> columns, string counter)
    {
        var names = string.Join(", ", columns.Select(column => SqlNames.Text(column.Name)));

        // A row that is cut here is too long for a notification anyway.
        string Collect(string rows) =>
            $"(SELECT coalesce(string_agg(left(cells::text, {ChangeNotification.MaxBytes + 1}), ','), '') "
            + $"FROM (SELECT {NotificationColumns.RowSql(columns, "r")} AS cells FROM {rows} AS r LIMIT {MaxRows}) AS some_rows)";

        return $"""
            DECLARE
              wanted text := lower(coalesce(current_setting('{Switch}', true), ''));
              head jsonb := jsonb_build_object('schema', TG_TABLE_SCHEMA, 'table', TG_TABLE_NAME, 'action', '{ChangeNotification.Reset}');
              olds text := '';
              news text := '';
              payload text;
            BEGIN
              -- A transaction that has notified cannot be prepared, and nothing tells in advance whether it will be.
              IF wanted IN ('off', 'false') OR wanted NOT IN ('on', 'true') AND current_setting('max_prepared_transactions') <> '0' THEN
                RETURN NULL;
              END IF;
              -- GridApi reports its own writes.
              IF TG_LEVEL = 'STATEMENT' AND pg_trigger_depth() = 1
                  AND current_setting('{NotificationSender.OwnWriteSetting}', true) = TG_RELID::text THEN
                RETURN NULL;
              END IF;
              IF TG_LEVEL = 'ROW' THEN
                -- A partition's row is reported for the table that the trigger was made on.
                SELECT head || jsonb_build_object('schema', n.nspname, 'table', c.relname) INTO head
                FROM pg_partition_ancestors(TG_RELID) AS a
                JOIN pg_trigger t ON t.tgrelid = a.relid AND t.tgname = TG_NAME AND t.tgparentid = 0
                JOIN pg_class c ON c.oid = a.relid JOIN pg_namespace n ON n.oid = c.relnamespace;
              END IF;
              BEGIN
                IF TG_NARGS = 0 AND (TG_LEVEL = 'STATEMENT' OR length(current_setting('{counter}', true)) <= {MaxSingleRows}) THEN
                  IF TG_OP <> 'INSERT' AND TG_LEVEL = 'ROW' THEN
                    olds := {Collect("(SELECT OLD.*)")};
                  ELSIF TG_OP <> 'INSERT' THEN
                    olds := {Collect("old_rows")};
                  END IF;
                  IF TG_OP <> 'DELETE' AND TG_LEVEL = 'ROW' THEN
                    news := {Collect("(SELECT NEW.*)")};
                  ELSIF TG_OP <> 'DELETE' THEN
                    news := {Collect("new_rows")};
                  END IF;
                  IF olds = '' AND news = '' THEN
                    RETURN NULL;
                  ELSIF octet_length(olds) + octet_length(news) <= {ChangeNotification.MaxBytes} THEN
                    payload := head || jsonb_build_object('action', lower(TG_OP), 'columns', ARRAY[{names}]::text[],
                      'old', ('[' || olds || ']')::jsonb, 'new', ('[' || news || ']')::jsonb);
                  END IF;
                END IF;
              EXCEPTION WHEN OTHERS THEN
                -- A column that was renamed, dropped or retyped must not stop the table's writes.
                payload := NULL;
              END;
              -- A full queue would fail the commit, where no handler can catch it.
              IF pg_notification_queue_usage() > 0.9 THEN
                RAISE WARNING 'GridApi is not told of this write: the NOTIFY queue is nearly full';
              ELSE
                PERFORM pg_notify('{ChangeNotification.Channel}',
                  CASE WHEN octet_length(payload) <= {ChangeNotification.MaxBytes} THEN payload ELSE head::text END);
              END IF;
              RETURN NULL;
            EXCEPTION WHEN OTHERS THEN
              RAISE WARNING 'GridApi is not told of this write: %', SQLERRM;
              RETURN NULL;
            END
            """;
    }
}
