using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads what the role may write to the tables of editable grids, and the constraints that a write may break.</summary>
internal static class WriteInfoReader
{
    // The table with its partitions and children, and the relations that its rules name, which for a view are those under it.
    private const string Family = """
        WITH RECURSIVE family (oid) AS (
            SELECT $1::regclass::oid
            UNION
            SELECT next.oid FROM family, LATERAL (
                SELECT inhrelid FROM pg_inherits WHERE inhparent = family.oid
                UNION
                SELECT d.refobjid FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
                WHERE r.ev_class = family.oid AND d.refclassid = 'pg_class'::regclass) next (oid))
        """;

    // The bits of tgtype: 2 before, 4 insert, 16 update, 64 instead of. Those of pg_relation_is_updatable: 16 delete.
    // A view does not show its table's defaults, so any of its columns may have one.
    // Nor does it show NOT NULL, which is taken from the columns of the same name under it.
    private const string ColumnsSql = $"""
        {Family},
        target AS (
            SELECT c.oid, c.relkind IN ('r', 'p') AS is_table,
                ARRAY(SELECT tgtype::int FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled <> 'D') AS triggers
            FROM pg_class c WHERE c.oid = $1::regclass)
        SELECT a.attname::text, format_type(a.atttypid, a.atttypmod),
            is_stored AND (is_plain OR EXISTS (SELECT FROM unnest(triggers) g WHERE g & 68 = 68))
                AND has_column_privilege(c.oid, a.attnum, 'INSERT'),
            is_stored AND (is_plain OR EXISTS (SELECT FROM unnest(triggers) g WHERE g & 80 = 80))
                AND has_column_privilege(c.oid, a.attnum, 'UPDATE'),
            NOT is_table OR a.atthasdef OR a.attidentity <> '' OR t.typdefaultbin IS NOT NULL
                OR EXISTS (SELECT FROM unnest(triggers) g WHERE g & 7 = 7),
            pg_relation_is_updatable(c.oid, true) & 16 = 16 AND has_table_privilege(c.oid, 'DELETE'),
            has_any_column_privilege(c.oid, 'UPDATE'),
            a.attnotnull OR t.typnotnull OR NOT is_table AND (
                SELECT bool_and(b.attnotnull) FROM pg_attribute b JOIN pg_class base ON base.oid = b.attrelid
                WHERE base.oid IN (TABLE family) AND base.relkind <> 'v' AND b.attname = a.attname) IS TRUE
        FROM target c
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        JOIN pg_type t ON t.oid = a.atttypid,
        LATERAL (SELECT a.attgenerated = '' AND a.attidentity <> 'a', pg_column_is_updatable(c.oid, a.attnum, false))
            f (is_stored, is_plain)
        """;

    // Each action with its bit of tgtype and its ev_type. A BEFORE statement trigger cannot skip a row, so only row triggers count.
    private const string InterceptionsSql = $"""
        {Family}
        SELECT action,
            EXISTS (SELECT FROM pg_trigger WHERE tgrelid IN (TABLE family) AND tgenabled <> 'D'
                AND tgtype & 1 = 1 AND tgtype & 66 <> 0 AND tgtype & trigger_bit <> 0),
            EXISTS (SELECT FROM pg_rewrite WHERE ev_class IN (TABLE family) AND is_instead AND ev_type::text = rule_type)
        FROM (VALUES ('Insert', 4, '3'), ('Update', 16, '2'), ('Delete', 8, '4')) actions (action, trigger_bit, rule_type)
        """;

    // An index on an expression lists its columns only as dependencies.
    private const string ConstraintsSql = $"""
        {Family},
        rules (owner, name, numbers) AS (
            SELECT conrelid, conname::text, conkey FROM pg_constraint WHERE contype IN ('c', 'f') AND conrelid IN (TABLE family)
            UNION ALL
            SELECT i.indrelid, c.relname::text, (i.indkey::int2[])[0:i.indnkeyatts - 1] || ARRAY(
                SELECT refobjsubid::int2 FROM pg_depend
                WHERE classid = 'pg_class'::regclass AND objid = c.oid AND refobjid = i.indrelid AND i.indexprs IS NOT NULL)
            FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
            WHERE (i.indisunique OR i.indisexclusion) AND i.indrelid IN (TABLE family)
            UNION ALL
            SELECT attrelid, NULL, array_agg(attnum) FROM pg_attribute
            WHERE attnotnull AND attnum > 0 AND attrelid IN (TABLE family) GROUP BY attrelid)
        SELECT n.nspname::text, c.relname::text, r.name,
            ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = r.owner AND attnum = ANY (r.numbers) ORDER BY attnum)
        FROM rules r JOIN pg_class c ON c.oid = r.owner JOIN pg_namespace n ON n.oid = c.relnamespace
        """;

    public static async Task<Catalog> AddAsync(Catalog catalog, ApiSettings settings, Session session)
    {
        var tables = new Dictionary<Table, TableWriteInfo>();
        foreach (var grid in (settings.Grids ?? []).Where(grid => grid.Editing.IsEditable is true))
        {
            var table = TableFinder.Find(catalog, grid);
            var columns = await ReadAsync(session, ColumnsSql, table, row => (
                Name: row.GetString(0),
                WriteInfo: new ColumnWriteInfo(row.GetString(1), row.GetBoolean(2), row.GetBoolean(3), row.GetBoolean(4))
                {
                    DefaultsOnNull = row.GetBoolean(4) && row.GetBoolean(7),
                },
                CanDelete: row.GetBoolean(5),
                CanLock: row.GetBoolean(6)));
            var actions = await ReadAsync(session, InterceptionsSql, table, row =>
                (Action: Enum.Parse<ChangeAction>(row.GetString(0)), HasTrigger: row.GetBoolean(1), HasRule: row.GetBoolean(2)));
            var constraints = await ReadAsync(session, ConstraintsSql, table, row =>
                new TableConstraint(
                    row.GetString(0), row.GetString(1), row.IsDBNull(2) ? null : row.GetString(2), row.GetFieldValue<string[]>(3)));
            tables[table] = new(columns.ToDictionary(column => column.Name, column => column.WriteInfo), columns[0].CanDelete, constraints)
            {
                CanLock = columns[0].CanLock,
                Intercepted = [.. actions.Where(each => each.HasTrigger || each.HasRule).Select(each => each.Action)],
                Rewritten = [.. actions.Where(each => each.HasRule).Select(each => each.Action)],
            };
            if (table.Kind is TableKind.View && columns[0].CanLock
                && columns.Exists(column => column.WriteInfo.CanUpdate || column.CanDelete))
            {
                await RequireLocksAsync(session, table, grid);
            }
        }

        return catalog with { WriteInfo = tables };
    }

    // Checks that the view's rows can be locked. A standby is skipped, since it cannot plan a locking statement on any view.
    private static async Task RequireLocksAsync(Session session, Table view, GridSettings grid)
    {
        try
        {
            if (!await session.ScalarAsync<bool>(new("SELECT pg_is_in_recovery()")))
            {
                await session.ExecuteAsync(new Statement($"SELECT FROM {SqlNames.Of(view)} FOR NO KEY UPDATE").Explained());
            }
        }
        catch (PostgresException error) when (error.SqlState[..2] is "0A" or "42")
        {
            throw SettingError.At(
                grid.Path["editable"],
                $"The view's rows cannot be locked, so edits could be lost: {error.MessageText}. Edit its table, or leave it read-only.");
        }
    }

    private static async Task<List<T>> ReadAsync<T>(Session session, string sql, Table table, Func<NpgsqlDataReader, T> read)
    {
        await using var reader = await session.QueryAsync(new Statement(sql) { Parameters = [new(SqlNames.Of(table), "regclass", null)] });
        var rows = new List<T>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
