using GridApi.Core.Schema;
using GridApi.Core.Settings;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads the tables and views, with as much of their columns, keys and indexes as the role may select.</summary>
internal static class TableReader
{
    private const string IsReachable = """
        c.relkind IN ('r', 'p', 'v', 'm', 'f') AND c.relnamespace IN (
            SELECT oid FROM pg_namespace
            WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND has_schema_privilege(oid, 'USAGE'))
        """;

    private const string RelationsSql = $"""
        WITH RECURSIVE outside_heap AS (
            SELECT oid FROM pg_class
            WHERE relkind = 'f' OR relkind IN ('r', 'm') AND relam <> (SELECT oid FROM pg_am WHERE amname = 'heap')
            UNION SELECT i.inhparent FROM pg_inherits i JOIN outside_heap child ON child.oid = i.inhrelid),
        with_foreign_rows AS (
            SELECT oid FROM pg_class WHERE relkind = 'f'
            UNION SELECT i.inhparent FROM pg_inherits i JOIN with_foreign_rows child ON child.oid = i.inhrelid),
        without_remote_costs AS (
            SELECT f.ftrelid AS oid
            FROM pg_foreign_table f
            JOIN pg_foreign_server s ON s.oid = f.ftserver
            JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
            JOIN pg_proc handler ON handler.oid = w.fdwhandler AND handler.proname = 'postgres_fdw_handler'
            WHERE coalesce(
                (SELECT option_value FROM pg_options_to_table(f.ftoptions) WHERE option_name = 'use_remote_estimate'),
                (SELECT option_value FROM pg_options_to_table(s.srvoptions) WHERE option_name = 'use_remote_estimate')
            )::bool IS NOT TRUE
            UNION SELECT above.oid FROM without_remote_costs below, LATERAL (
                SELECT inhparent FROM pg_inherits WHERE inhrelid = below.oid
                UNION ALL
                SELECT v.oid FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid JOIN pg_class v ON v.oid = r.ev_class AND v.relkind = 'v'
                WHERE d.classid = 'pg_rewrite'::regclass AND d.refclassid = 'pg_class'::regclass AND d.refobjid = below.oid) above (oid))
        SELECT c.oid, n.nspname, c.relname, c.relkind::text,
               c.oid IN (SELECT inhparent FROM pg_inherits),
               c.relkind <> 'v' AND c.oid NOT IN (SELECT oid FROM outside_heap) AND has_table_privilege(c.oid, 'SELECT') IS TRUE,
               c.relispartition OR c.oid IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e'),
               c.relkind <> 'v' AND c.oid NOT IN (SELECT oid FROM outside_heap) AND NOT c.relrowsecurity
                   AND NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'citus'),
               row_security_active(c.oid), c.oid IN (SELECT oid FROM with_foreign_rows),
               c.oid IN (SELECT oid FROM without_remote_costs)
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE {IsReachable}
        ORDER BY n.nspname, c.relname
        """;

    // NOT NULL promises nothing on a foreign table, where a child table drops it, or (from version 18) while it is NOT VALID.
    private const string ColumnsSql = $"""
        WITH RECURSIVE lax_children AS (
            SELECT i.inhparent AS parent, a.attname
            FROM pg_inherits i JOIN pg_class c ON c.oid = i.inhrelid JOIN pg_attribute a ON a.attrelid = c.oid
            WHERE c.relkind = 'f' OR NOT c.relispartition AND NOT a.attnotnull
            UNION SELECT i.inhparent, child.attname FROM pg_inherits i JOIN lax_children child ON child.parent = i.inhrelid),
        unenforced AS (
            SELECT a.attrelid, a.attnum FROM lax_children l JOIN pg_attribute a ON a.attrelid = l.parent AND a.attname = l.attname
            UNION SELECT conrelid, conkey[1] FROM pg_constraint WHERE contype = 'n' AND NOT convalidated)
        SELECT c.oid, a.attnum, a.attname, a.atttypid, a.atttypmod,
               NOT a.attnotnull OR c.relkind = 'f' OR u.attnum IS NOT NULL, a.attcollation
        FROM pg_class c
        JOIN pg_attribute a ON a.attrelid = c.oid
        LEFT JOIN unenforced u ON u.attrelid = a.attrelid AND u.attnum = a.attnum
        WHERE {IsReachable} AND a.attnum > 0 AND NOT a.attisdropped AND has_column_privilege(a.attrelid, a.attnum, 'SELECT')
        ORDER BY c.oid, a.attnum
        """;

    private const string IndexesSql = """
        SELECT i.indrelid, m.amname, (i.indkey::int2[])[0:i.indnkeyatts - 1], i.indisunique, i.indisprimary
        FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
        WHERE i.indisvalid AND i.indpred IS NULL AND c.relnamespace <> 'pg_toast'::regnamespace
        ORDER BY c.relname
        """;

    // A key that points to a partitioned table has a copy for each partition there. One with a PERIOD (version 18) is no equality.
    private const string ForeignKeysSql = """
        SELECT k.conrelid, k.conkey, k.confrelid, k.confkey
        FROM pg_constraint k
        WHERE k.contype = 'f' AND NOT EXISTS (SELECT FROM pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = k.conrelid)
            AND to_jsonb(k) ->> 'conperiod' IS DISTINCT FROM 'true'
        ORDER BY k.conname
        """;

    public static async Task<List<Table>> ReadAsync(CatalogSource source, TypeGraph types, CollationSet collations, ColumnDetails details)
    {
        var columnRows = await source.ReadAsync(ColumnsSql, row => (
            Table: Oid(row, 0),
            Number: row.GetInt16(1),
            Column: new Column(
                row.GetString(2), types.Resolve(Oid(row, 3), row.GetInt32(4)), row.GetBoolean(5), collations.Find(Oid(row, 6)))));
        var columns = columnRows.ToLookup(row => row.Table, row => details.AddTo(row.Column, new(row.Table, row.Number)));
        var names = columnRows.ToDictionary(row => new ColumnId(row.Table, row.Number), row => row.Column.Name);

        var relations = await source.ReadAsync(RelationsSql, row => (Oid: Oid(row, 0), Table: ReadTable(row, [.. columns[Oid(row, 0)]])));
        relations.RemoveAll(relation => relation.Table.Columns.Count == 0);
        var tables = relations.ToDictionary();

        var indexes = (await source.ReadAsync(IndexesSql, row => (
            Table: Oid(row, 0), Method: row.GetString(1), Key: ReadKey(row, 0, 2),
            IsUnique: row.GetBoolean(3), IsPrimary: row.GetBoolean(4))))
            .Where(index => index.Key.Columns.Length > 0)
            .ToLookup(index => index.Table);
        var foreignKeys = (await source.ReadAsync(ForeignKeysSql, row => (
            Table: Oid(row, 0), From: ReadKey(row, 0, 1), Target: Oid(row, 2), To: ReadKey(row, 2, 3))))
            .Where(key => key.From.IsWhole && key.To.IsWhole)
            .ToLookup(
                key => key.Table,
                key => new ForeignKey(key.From.Columns, tables[key.Target].Schema, tables[key.Target].Name, key.To.Columns));

        var inferredKeys = await InferredKeyReader.ReadAsync(source, tables, names);
        return relations.ConvertAll(relation =>
        {
            var (oid, table) = relation;
            // A unique index spans a table's partitions, but not the tables that inherit from it.
            var spansAllRows = !table.HasChildren || table.Kind == TableKind.PartitionedTable;
            var primary = indexes[oid].Where(index => index.IsPrimary && index.Key.IsWhole && spansAllRows);
            return table with
            {
                PrimaryKey = [.. primary.SelectMany(index => index.Key.Columns)],
                Indexes = [.. indexes[oid].Select(index =>
                    new TableIndex(index.Method, index.Key.Columns, index.IsUnique && index.Key.IsWhole && spansAllRows))],
                ForeignKeys = [.. foreignKeys[oid]],
                InferredKeys = [.. inferredKeys[oid]],
                Comment = details.CommentOn(oid),
            };
        });

        // The names up to the first expression or column that the role may not read.
        (string[] Columns, bool IsWhole) ReadKey(NpgsqlDataReader row, int tableOrdinal, int numbersOrdinal)
        {
            var table = Oid(row, tableOrdinal);
            var numbers = row.GetFieldValue<short[]>(numbersOrdinal);
            string[] known =
                [.. numbers.Select(number => new ColumnId(table, number)).TakeWhile(names.ContainsKey).Select(id => names[id])];
            return (known, known.Length == numbers.Length);
        }
    }

    private static Table ReadTable(NpgsqlDataReader row, Column[] columns)
    {
        var kind = row.GetString(3)[0] switch
        {
            'p' => TableKind.PartitionedTable,
            'v' => TableKind.View,
            'm' => TableKind.MaterializedView,
            'f' => TableKind.ForeignTable,
            _ => TableKind.Table,
        };
        return new(row.GetString(1), row.GetString(2), kind, columns)
        {
            HasChildren = row.GetBoolean(4),
            HasRowAddress = row.GetBoolean(5),
            IsAuxiliary = row.GetBoolean(6) || row.GetString(2) is StoreSettings.FiltersTable or StoreSettings.HistoryTable,
            ChangesOnlyByWrites = row.GetBoolean(7),
            HasRowSecurity = row.GetBoolean(8),
            HasForeignRows = row.GetBoolean(9),
            HidesRemoteCosts = row.GetBoolean(10),
        };
    }

    private static uint Oid(NpgsqlDataReader row, int ordinal) => row.GetFieldValue<uint>(ordinal);
}
