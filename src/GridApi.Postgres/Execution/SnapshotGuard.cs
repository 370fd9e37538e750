using System.Globalization;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>A statement read a table that was replaced after its transaction's snapshot was taken. A new transaction fixes that.</summary>
internal sealed class StaleSnapshotException(Exception cause) : Exception("A table was replaced after the snapshot was taken.", cause);

/// <summary>
/// Keeps one transaction's snapshot from being older than the tables that it reads.
/// <para>
/// TRUNCATE, a rewriting ALTER TABLE, REFRESH MATERIALIZED VIEW and swapping a table by renaming are not MVCC-safe: a snapshot taken
/// before they commit sees the new table as empty. A REPEATABLE READ transaction that waits for their lock holds just such a snapshot.
/// </para>
/// <para>
/// So plain tables are locked before the snapshot is taken. Other relations cannot be, since LOCK needs a grant on the whole table,
/// rejects materialized views, takes every partition and does not see inside functions or policies. A statement that reads one of
/// those is followed by <see cref="Check"/>, and the request starts again if that fails.
/// </para>
/// </summary>
internal sealed class SnapshotGuard
{
    /// <summary>
    /// Fails if this transaction holds a lock on a relation that its snapshot knows with other files, another name or not at all. The
    /// rows of pg_class are the snapshot's, while the functions give the present state. Reading pg_locks briefly blocks the lock manager,
    /// so it is read only when some relation has changed. The failing cast is the only way to raise an error in plain SQL.
    /// </summary>
    public static readonly Statement Check = Statement.Setup("""
        WITH replaced AS MATERIALIZED (
            SELECT oid FROM pg_catalog.pg_class
            WHERE CASE WHEN xmax <> '0'::xid AND relkind IN ('r', 'p', 'm', 'v') AND relpersistence <> 't' THEN
                (relfilenode <> 0 AND relfilenode IS DISTINCT FROM pg_relation_filenode(oid))
                OR (pg_identify_object_as_address(tableoid, oid, 0)).object_names[2] IS DISTINCT FROM relname
                OR (relkind = 'r' AND relispartition <> (pg_partition_root(oid) IS NOT NULL)) END)
        SELECT ('GridApi repeats a read, since its snapshot is older than the relation ' || relation)::pg_snapshot
        FROM pg_catalog.pg_locks
        WHERE EXISTS (SELECT FROM replaced) AND pid = pg_backend_pid() AND locktype = 'relation'
            AND (relation IN (SELECT oid FROM replaced) OR NOT EXISTS (SELECT FROM pg_catalog.pg_class WHERE oid = relation))
        """);

    private List<Table> locked = [];

    /// <summary>Whether the error is that of <see cref="Check"/>. No grid's own SQL parses a snapshot.</summary>
    public static bool IsCheckFailure(PostgresException error) =>
        error is { SqlState: PostgresErrorCodes.InvalidTextRepresentation, Routine: "parse_snapshot" };

    /// <summary>The statements that go between BEGIN and the snapshot. Neither SET nor LOCK takes a snapshot.</summary>
    public Statement[] Lock(IEnumerable<Table> tables, TimeSpan timeout)
    {
        locked = [.. tables.Where(IsLockable).DistinctBy(table => table.FullName)];
        if (locked.Count == 0)
        {
            return [];
        }

        // SET takes no parameter. The whole limit, rather than the time left, keeps the statement's text the same and so preparable.
        var milliseconds = SessionSettings.Milliseconds(timeout);
        var names = string.Join(", ", locked.Select(table => $"ONLY {SqlNames.Of(table)}"));
        return
        [
            Statement.Setup(string.Create(CultureInfo.InvariantCulture, $"SET LOCAL statement_timeout = {milliseconds}")),
            Statement.Setup($"LOCK TABLE {names} IN ACCESS SHARE MODE"),
        ];
    }

    /// <summary>Whether the statement may read a table that was not locked before the snapshot.</summary>
    public bool NeedsCheck(Statement statement) =>
        statement.Kind is StatementKind.Query or StatementKind.Cursor
        && (statement.Facts.HasCustomSql || !statement.Facts.Tables.All(IsLocked));

    // A row's address takes the same grant as LOCK, and a table that changes only by writes has no policy that could read another.
    private static bool IsLockable(Table table) =>
        table is { Kind: TableKind.Table, Query: null, HasChildren: false, HasRowAddress: true, ChangesOnlyByWrites: true };

    private bool IsLocked(Table table) => IsLockable(table) && locked.Exists(lockedTable => lockedTable.FullName == table.FullName);
}
