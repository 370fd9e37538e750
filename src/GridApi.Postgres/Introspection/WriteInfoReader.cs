using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads what the role may write to the tables of editable grids, and the constraints that a write may break.</summary>
/// <remarks>
/// A write is also subject to the triggers, rules and constraints of a table's family: its partitions and children, and for a view the
/// relations under it. One statement finds every family, three more read the facts of all their members, and the facts are joined here.
/// So the number of statements is fixed, and the time grows in step with the number of grids.
/// </remarks>
internal static class WriteInfoReader
{
    // The bits of pg_trigger.tgtype.
    private const int ForEachRow = 1;
    private const int Before = 2;
    private const int InsteadOf = 64;

    private const string FamiliesSql = """
        WITH RECURSIVE family (place, oid, is_head) AS (
            SELECT place, head::oid, true FROM unnest($1::regclass[]) WITH ORDINALITY heads (head, place)
            UNION
            SELECT family.place, next.oid, false FROM family, LATERAL (
                SELECT inhrelid FROM pg_inherits WHERE inhparent = family.oid
                UNION
                SELECT d.refobjid FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
                WHERE r.ev_class = family.oid AND d.refclassid = 'pg_class'::regclass) next (oid))
        SELECT place, oid FROM family ORDER BY is_head DESC
        """;

    // A plain table is always updatable, and is not asked, since asking waits for its lock. The bit 16 stands for DELETE.
    // Each column that a partition key reads, also in an expression, has an internal dependency on its table.
    private const string ColumnsSql = """
        SELECT c.oid, a.attname::text, format_type(a.atttypid, a.atttypmod), c.relkind = 'v', c.relkind IN ('r', 'p'),
            a.attgenerated = '' AND a.attidentity <> 'a',
            CASE WHEN c.relkind IN ('r', 'p') THEN true ELSE pg_column_is_updatable(c.oid, a.attnum, false) END,
            has_column_privilege(c.oid, a.attnum, 'INSERT'), has_column_privilege(c.oid, a.attnum, 'UPDATE'),
            a.atthasdef OR a.attidentity <> '' OR t.typdefaultbin IS NOT NULL, a.attnotnull, t.typnotnull,
            CASE WHEN c.relkind IN ('r', 'p') THEN true ELSE pg_relation_is_updatable(c.oid, true) & 16 = 16 END
                AND has_table_privilege(c.oid, 'DELETE'),
            c.relkind = 'f', c.relkind = 'p' AND EXISTS (
                SELECT FROM pg_depend d
                WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.objsubid = a.attnum
                    AND d.refobjid = c.oid AND d.deptype = 'i')
        FROM pg_class c
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        JOIN pg_type t ON t.oid = a.atttypid
        WHERE c.oid = ANY ($1::oid[])
        """;

    // An INSTEAD rule is given the bit that a trigger for its action has.
    private const string HooksSql = """
        SELECT tgrelid, tgtype::int, false FROM pg_trigger WHERE tgenabled <> 'D' AND tgrelid = ANY ($1::oid[])
        UNION
        SELECT ev_class, CASE ev_type WHEN '3' THEN 4 WHEN '4' THEN 8 WHEN '2' THEN 16 ELSE 0 END, true
        FROM pg_rewrite WHERE is_instead AND ev_class = ANY ($1::oid[])
        """;

    // An index on an expression lists its columns only as dependencies.
    private const string ConstraintsSql = """
        WITH rules (owner, name, numbers) AS (
            SELECT conrelid, conname::text, conkey FROM pg_constraint WHERE contype IN ('c', 'f') AND conrelid = ANY ($1::oid[])
            UNION ALL
            SELECT i.indrelid, c.relname::text, (i.indkey::int2[])[0:i.indnkeyatts - 1] || ARRAY(
                SELECT refobjsubid::int2 FROM pg_depend
                WHERE classid = 'pg_class'::regclass AND objid = c.oid AND refobjid = i.indrelid AND i.indexprs IS NOT NULL)
            FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
            WHERE (i.indisunique OR i.indisexclusion) AND i.indrelid = ANY ($1::oid[])
            UNION ALL
            SELECT attrelid, NULL, array_agg(attnum) FROM pg_attribute
            WHERE attnotnull AND attnum > 0 AND attrelid = ANY ($1::oid[]) GROUP BY attrelid)
        SELECT c.oid, n.nspname::text, c.relname::text, r.name,
            ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = r.owner AND attnum = ANY (r.numbers) ORDER BY attnum)
        FROM rules r JOIN pg_class c ON c.oid = r.owner JOIN pg_namespace n ON n.oid = c.relnamespace
        """;

    // Compiling these statements would take longer than running them.
    private static readonly Statement NoJit = Statement.Setup("SELECT set_config('jit', 'off', true)");

    public static async Task<Catalog> AddAsync(Catalog catalog, ApiSettings settings, Session session)
    {
        var editable = GridDiscovery.Expand(catalog, settings).Grids!
            .Where(grid => grid.Editing.IsEditable is true)
            .Select(grid => (Settings: grid, Table: TableFinder.Find(catalog, grid)))
            .Where(entry => entry.Table.Kind is not TableKind.View || entry.Settings.Key is not null || !entry.Settings.Editing.IsOptional)
            .DistinctBy(entry => entry.Table)
            .ToList();
        if (editable.Count == 0)
        {
            return catalog;
        }

        await session.ExecuteAsync(NoJit);
        var names = editable.Select(entry => SqlNames.Of(entry.Table));
        var members = await CatalogRows.ReadAsync(
            session, FamiliesSql, names, "regclass", row => (GridIndex: row.GetInt64(0) - 1, Oid: Oid(row, 1)));
        var families = members.Distinct().ToLookup(member => member.GridIndex, member => member.Oid);
        var oids = members.Select(member => $"{member.Oid}").Distinct().ToList();
        var columns = await ReadByOwnerAsync(session, ColumnsSql, oids, StoredColumn.Read);
        var hooks = await ReadByOwnerAsync(session, HooksSql, oids, row => new Hook(row.GetInt32(1), row.GetBoolean(2)));
        var constraints = await ReadByOwnerAsync(session, ConstraintsSql, oids, row => new TableConstraint(
            row.GetString(1), row.GetString(2), row.IsDBNull(3) ? null : row.GetString(3), row.GetFieldValue<string[]>(4)));

        var tables = new Dictionary<Table, TableWriteInfo>();
        foreach (var (gridIndex, (grid, table)) in editable.Index())
        {
            var info = Describe([.. families[gridIndex]], columns, hooks, constraints);
            tables[table] = info;
            if (table.Kind is TableKind.View && info.CanLock && (info.CanDelete || info.Columns.Values.Any(column => column.CanUpdate)))
            {
                await RequireLocksAsync(session, table, grid);
            }
        }

        return catalog with { WriteInfo = tables };
    }

    /// <summary>Joins the facts of one family, whose first member is the table itself.</summary>
    private static TableWriteInfo Describe(
        List<uint> family, ILookup<uint, StoredColumn> columns, ILookup<uint, Hook> hooks, ILookup<uint, TableConstraint> constraints)
    {
        var ownColumns = columns[family[0]].ToList();
        bool HasOwnTrigger(int timing, ChangeAction action) => hooks[family[0]].Any(hook => hook.Has(timing) && hook.IsFor(action));

        // A view does not show NOT NULL, which is taken from the columns of the same name under it.
        bool IsNotNullBelow(StoredColumn column) =>
            family.SelectMany(oid => columns[oid]).Where(member => !member.IsInView && member.Name == column.Name).ToList() is [_, ..] below
            && below.TrueForAll(member => member.IsNotNull);

        ColumnWriteInfo DescribeColumn(StoredColumn column)
        {
            bool Takes(ChangeAction action) => column.IsWritable && (column.IsUpdatable || HasOwnTrigger(InsteadOf, action));

            // A view does not show its table's defaults either, so any of its columns may have one.
            var isFilledIn = !column.IsInTable || column.HasDefault || HasOwnTrigger(ForEachRow | Before, ChangeAction.Insert);
            var isNotNull = column.IsNotNull || column.IsDomainNotNull || (!column.IsInTable && IsNotNullBelow(column));
            return new(
                column.Type, column.MayInsert && Takes(ChangeAction.Insert), column.MayUpdate && Takes(ChangeAction.Update), isFilledIn)
            {
                DefaultsOnNull = isFilledIn && isNotNull,
            };
        }

        // A BEFORE statement trigger cannot skip a row, so only row triggers count.
        var intercepting = family.SelectMany(oid => hooks[oid])
            .Where(hook => hook.IsRule || hook.Has(ForEachRow | Before) || hook.Has(ForEachRow | InsteadOf))
            .ToList();
        var partitionKey = family.SelectMany(oid => columns[oid]).Where(column => column.IsInPartitionKey);
        var actions = Enum.GetValues<ChangeAction>();
        return new(
            ownColumns.ToDictionary(column => column.Name, DescribeColumn),
            ownColumns.Exists(column => column.CanDeleteRow),
            [.. family.SelectMany(oid => constraints[oid])])
        {
            CanLock = ownColumns.Exists(column => column.MayUpdate),
            ForeignTables = family.FindAll(oid => columns[oid].Any(column => column.IsInForeignTable)),
            PartitionColumns = ownColumns.Exists(column => column.IsInTable) ? [.. partitionKey.Select(column => column.Name)] : [],
            Intercepted = [.. actions.Where(action => intercepting.Exists(hook => hook.IsFor(action)))],
            Rewritten = [.. actions.Where(action => intercepting.Exists(hook => hook.IsRule && hook.IsFor(action)))],
        };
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

    private static async Task<ILookup<uint, T>> ReadByOwnerAsync<T>(
        Session session, string sql, List<string> oids, Func<NpgsqlDataReader, T> read)
    {
        var rows = await CatalogRows.ReadAsync(session, sql, oids, "oid", row => (Owner: Oid(row, 0), Fact: read(row)));
        return rows.ToLookup(row => row.Owner, row => row.Fact);
    }

    private static uint Oid(NpgsqlDataReader row, int ordinal) => row.GetFieldValue<uint>(ordinal);

    /// <summary>A trigger or an INSTEAD rule, with the bits of <c>tgtype</c>.</summary>
    private sealed record Hook(int Bits, bool IsRule)
    {
        public bool Has(int bits) => (Bits & bits) == bits;

        public bool IsFor(ChangeAction action) => Has(action switch { ChangeAction.Insert => 4, ChangeAction.Delete => 8, _ => 16 });
    }

    /// <summary>A row of <see cref="ColumnsSql"/>.</summary>
    private sealed record StoredColumn(
        string Name, string Type, bool IsInView, bool IsInTable, bool IsWritable, bool IsUpdatable, bool MayInsert, bool MayUpdate,
        bool HasDefault, bool IsNotNull, bool IsDomainNotNull, bool CanDeleteRow, bool IsInForeignTable, bool IsInPartitionKey)
    {
        public static StoredColumn Read(NpgsqlDataReader row) => new(
            row.GetString(1), row.GetString(2), row.GetBoolean(3), row.GetBoolean(4), row.GetBoolean(5), row.GetBoolean(6),
            row.GetBoolean(7), row.GetBoolean(8), row.GetBoolean(9), row.GetBoolean(10), row.GetBoolean(11), row.GetBoolean(12),
            row.GetBoolean(13), row.GetBoolean(14));
    }
}
