using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// A change log as one snapshot sees it. The entries between two states are all the changes between them, provided that both have the
/// same <paramref name="Epoch"/>.
/// </summary>
/// <param name="Epoch">
/// A digest of all that can change rows without an entry. It differs after a TRUNCATE, a rewrite, an attached or detached partition, a
/// disabled trigger, a change to a column or to the log itself, and a crash.
/// </param>
/// <param name="Position">The entries that the snapshot sees.</param>
internal sealed record LogState(string Epoch, LogPosition Position)
{
    /// <summary>The SQL for <see cref="ChangeLog.Definition"/>, over the row <c>t</c> of pg_trigger.</summary>
    public const string DefinitionSql = """
        md5(concat(md5(t.tgargs), (
            SELECT string_agg(concat_ws(' ', a.attname, a.atttypid, a.attcollation, a.attgenerated), ',' ORDER BY a.attnum)
            FROM pg_catalog.pg_attribute a WHERE a.attrelid = t.tgrelid AND a.attnum > 0)))
        """;

    // Behind a transaction that runs for long, a standby would list more seen ids with every request.
    private const int MaxSeenIds = 2000;

    /// <summary>
    /// The statement that <see cref="ReadAsync"/> reads. A catalog row's xmin changes whenever the row does, and the rows are those of the
    /// statement's snapshot. It has no parameters, so that it is planned only once on a connection.
    /// </summary>
    public static Statement Query(ChangeLog log, Version server)
    {
        var entries = SqlNames.Of(log.Schema, log.Name);
        var table = $"{SqlNames.Text(SqlNames.Of(log.Schema, log.Table))}::regclass";
        return Statement.Setup(FormattableString.Invariant($"""
            WITH RECURSIVE tree (id, link) AS (
                SELECT {table}::oid, ''
                UNION ALL SELECT i.inhrelid, i.xmin::text FROM tree JOIN pg_catalog.pg_inherits i ON i.inhparent = tree.id),
            storage AS (
                SELECT bool_and(c.relkind IN ('r', 'p') AND t.tgenabled IS NOT DISTINCT FROM 'A') AS is_logged,
                       string_agg(concat_ws(' ', c.oid, c.relfilenode, c.xmin, t.xmin, tree.link), ',' ORDER BY c.oid) AS versions
                FROM tree JOIN pg_catalog.pg_class c ON c.oid = tree.id
                LEFT JOIN pg_catalog.pg_trigger t ON t.tgrelid = c.oid AND t.tgname = '{log.Name}')
            SELECT md5(concat_ws(' ', storage.versions, l.oid, l.xmin, p.xmin, n.xmin, {DataVersionSql.ServerRun(server)},
                       (SELECT sum(a.xmin::text::int8) FROM pg_catalog.pg_attribute a WHERE a.attrelid = t.tgrelid AND a.attnum > 0),
                       (SELECT sum(e.xmin::text::int8) FROM pg_catalog.pg_attribute a
                        JOIN pg_catalog.pg_type y ON y.oid = a.atttypid
                        JOIN pg_catalog.pg_enum e ON e.enumtypid IN (y.oid, y.typelem, y.typbasetype)
                        WHERE a.attrelid = t.tgrelid AND a.attnum > 0))),
                   pg_current_snapshot()::text,
                   CASE WHEN NOT EXISTS (SELECT FROM pg_snapshot_xip(pg_current_snapshot())) THEN (
                       SELECT string_agg(xid::text, ',') FROM (
                           SELECT DISTINCT xid FROM {entries}
                           WHERE xid >= pg_snapshot_xmin(pg_current_snapshot()) AND xid < pg_snapshot_xmax(pg_current_snapshot())
                           ORDER BY xid LIMIT {MaxSeenIds}) AS seen) END
            FROM storage, pg_catalog.pg_trigger t
            JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid
            JOIN pg_catalog.pg_class l ON l.oid = {SqlNames.Text(entries)}::regclass
            JOIN pg_catalog.pg_namespace n ON n.oid = l.relnamespace
            WHERE t.tgrelid = {table} AND t.tgname = '{log.Name}' AND storage.is_logged
                AND {DefinitionSql} = '{log.Definition}'
                AND p.proowner = l.relowner AND NOT l.relforcerowsecurity
                AND has_table_privilege(p.proowner, l.oid, 'INSERT') AND has_schema_privilege(p.proowner, n.oid, 'USAGE')
                AND NOT row_security_active(t.tgrelid)
                AND (SELECT xid FROM {entries} ORDER BY xid DESC LIMIT 1) IS NOT NULL
            """));
    }

    /// <summary>The state, or null where the log may miss changes now, or the role cannot see its entries.</summary>
    public static async Task<LogState?> ReadAsync(NpgsqlDataReader reader, CancellationToken ct)
    {
        if (!await reader.ReadAsync(ct))
        {
            return null;
        }

        var position = LogPosition.Parse(reader.GetString(1), reader.IsDBNull(2) ? null : reader.GetString(2));
        return position.Seen.Count < MaxSeenIds ? new(reader.GetString(0), position) : null;
    }

    /// <summary>Whether the entries that this state has not seen are all the changes up to the later state.</summary>
    public bool LeadsTo(LogState later) => Epoch == later.Epoch && Position.IsAtOrBefore(later.Position);
}
