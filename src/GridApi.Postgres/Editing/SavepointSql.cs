using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Editing;

/// <summary>
/// Finds the rows that one write and its triggers stored. The write runs under a savepoint, which gets a transaction id of its own
/// once something is written. A visible row is the write's if its <c>xmin</c> is that id or a later one, and is not yet committed.
/// </summary>
internal static class SavepointSql
{
    public const string Name = "gridapi_write";

    /// <summary>The id of the open savepoint, or null where nothing was written under it.</summary>
    public static Statement Id { get; } = new("""
        SELECT min(transactionid::text) FROM pg_locks
        WHERE locktype = 'transactionid' AND mode = 'ExclusiveLock' AND pid = pg_backend_pid()
            AND transactionid <> pg_current_xact_id()::xid
        """);

    /// <summary>Whether a table's row was written under the savepoint.</summary>
    public static string Wrote(string alias, string id, SqlParameters parameters)
    {
        // A trigger's EXCEPTION block takes a later id. The range is bounded, since the xmin of a frozen row may seem to be in the future.
        var age = $"age({parameters.Add(id, "xid")})";
        var fullId = $"(pg_current_xact_id()::text::int8 + age(pg_current_xact_id()::xid) - age({alias}.xmin))::text::xid8";
        return $"CASE WHEN age({alias}.xmin) BETWEEN {age} - 10000 AND {age} THEN pg_xact_status({fullId}) = 'in progress' END";
    }

    /// <summary>The other readable tables with exactly this table's columns that the connection has lately inserted into.</summary>
    public static Statement TablesLike(Table table)
    {
        var parameters = new SqlParameters();
        var tableOid = parameters.Add(SqlNames.Of(table), "regclass");
        static string ColumnsOf(string oid) =>
            $"ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = {oid} AND attnum > 0 AND NOT attisdropped ORDER BY 1)";
        return new(
            $"SELECT c.oid::regclass::text FROM pg_class c WHERE c.relkind = 'r' AND c.oid <> {tableOid} "
            + "AND pg_stat_get_xact_tuples_inserted(c.oid) > 0 AND has_schema_privilege(c.relnamespace, 'USAGE') "
            + $"AND has_table_privilege(c.oid, 'SELECT') AND {ColumnsOf("c.oid")} = {ColumnsOf(tableOid)}",
            parameters);
    }

    /// <summary>Whether any row of the table was written under the savepoint.</summary>
    public static Statement WroteAny(string table, string id)
    {
        var parameters = new SqlParameters();
        return new($"SELECT EXISTS (SELECT FROM {table} AS t WHERE {Wrote("t", id, parameters)})", parameters);
    }
}
