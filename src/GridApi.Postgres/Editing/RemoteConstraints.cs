using System.Data;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>A constraint or a unique index of a remote table, with its columns under their local names.</summary>
/// <param name="Constraint">Its name and columns.</param>
/// <param name="IsDeferred">Whether the remote server checks it only at the commit.</param>
internal sealed record RemoteConstraint(TableConstraint Constraint, bool IsDeferred);

/// <summary>
/// Reads the constraints of the tables behind postgres_fdw's foreign tables. The local catalog does not have them, and postgres_fdw
/// reaches a remote catalog only through foreign tables. So temporary ones are made under a savepoint, read, and rolled back. That needs
/// a transaction that may write, USAGE on the foreign server and TEMPORARY on the database. A server that cannot be read is left out.
/// </summary>
internal sealed class RemoteConstraints(Session session)
{
    private const string Savepoint = "gridapi_remote";

    private const string ColumnsSql = """
        SELECT s.srvname::text,
            coalesce((SELECT option_value FROM pg_options_to_table(f.ftoptions) WHERE option_name = 'schema_name'), n.nspname::text),
            coalesce((SELECT option_value FROM pg_options_to_table(f.ftoptions) WHERE option_name = 'table_name'), c.relname::text),
            coalesce((SELECT option_value FROM pg_options_to_table(a.attfdwoptions) WHERE option_name = 'column_name'), a.attname::text),
            a.attname::text
        FROM pg_foreign_table f
        JOIN pg_class c ON c.oid = f.ftrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        JOIN pg_foreign_server s ON s.oid = f.ftserver
        JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
        JOIN pg_proc handler ON handler.oid = w.fdwhandler AND handler.proname = 'postgres_fdw_handler'
        WHERE f.ftrelid = ANY ($1::oid[])
            AND has_server_privilege(s.oid, 'USAGE') AND has_database_privilege(current_database(), 'TEMPORARY')
        """;

    // A constraint on no column, or an index on an expression, still gives a row.
    private const string ConstraintsSql = """
        SELECT n.nspname, c.relname, k.conname, k.condeferred, a.attname
        FROM pg_temp.gridapi_pg_class c
        JOIN pg_temp.gridapi_pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_temp.gridapi_pg_constraint k ON k.conrelid = c.oid
        LEFT JOIN pg_temp.gridapi_pg_attribute a ON a.attrelid = c.oid AND a.attnum = ANY (k.conkey)
        WHERE c.relname = ANY ($1::text[])
        UNION
        SELECT n.nspname, c.relname, x.relname, false, a.attname
        FROM pg_temp.gridapi_pg_class c
        JOIN pg_temp.gridapi_pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_temp.gridapi_pg_index i ON i.indrelid = c.oid AND i.indisunique
        JOIN pg_temp.gridapi_pg_class x ON x.oid = i.indexrelid
        LEFT JOIN pg_temp.gridapi_pg_attribute a ON a.attrelid = c.oid AND a.attnum = ANY (i.indkey)
        WHERE c.relname = ANY ($1::text[])
        """;

    private static readonly (string Name, string Columns)[] Catalogs =
    [
        ("pg_namespace", "oid oid, nspname text"),
        ("pg_class", "oid oid, relname text, relnamespace oid"),
        ("pg_attribute", "attrelid oid, attnum int2, attname text"),
        ("pg_constraint", "conrelid oid, conname text, conkey int2[], condeferred bool"),
        ("pg_index", "indrelid oid, indexrelid oid, indkey int2vector, indisunique bool"),
    ];

    private bool IsOpen => session.Connection.State is ConnectionState.Open;

    public async Task<List<RemoteConstraint>> ReadAsync(IReadOnlyList<uint> foreignTables)
    {
        var oids = foreignTables.Select(oid => $"{oid}");
        var columns = await CatalogRows.ReadAsync(session, ColumnsSql, oids, "oid", row => new MappedColumn(
            row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4)));
        var constraints = new List<RemoteConstraint>();
        foreach (var server in columns.GroupBy(column => column.Server))
        {
            await session.ControlAsync($"SAVEPOINT {Savepoint}");
            try
            {
                constraints.AddRange(await ReadServerAsync(server.Key, [.. server]));
            }
            catch (PostgresException error) when (error.SqlState is not PostgresErrorCodes.QueryCanceled && IsOpen)
            {
                // The edit may not need this server, which may be down or have no mapping for the role.
            }

            await session.ControlAsync($"ROLLBACK TO {Savepoint}; RELEASE {Savepoint}");
        }

        return constraints;
    }

    private async Task<List<RemoteConstraint>> ReadServerAsync(string server, List<MappedColumn> columns)
    {
        await session.ExecuteAsync([.. Catalogs.Select(catalog => Statement.Command(
            $"CREATE FOREIGN TABLE pg_temp.gridapi_{catalog.Name} ({catalog.Columns}) SERVER {SqlNames.Quote(server)} "
            + $"OPTIONS (schema_name 'pg_catalog', table_name '{catalog.Name}')"))]);
        var names = columns.Select(column => column.Table).Distinct();
        var rows = await CatalogRows.ReadAsync(session, ConstraintsSql, names, "text", row => (
            Id: (Schema: row.GetString(0), Table: row.GetString(1), Name: row.GetString(2)),
            IsDeferred: row.GetBoolean(3),
            Column: row.IsDBNull(4) ? null : row.GetString(4)));

        var tables = columns.ToLookup(column => (column.Schema, column.Table));
        var constraints = new List<RemoteConstraint>();
        foreach (var parts in rows.GroupBy(row => row.Id).Where(parts => tables.Contains((parts.Key.Schema, parts.Key.Table))))
        {
            var (schema, table, name) = parts.Key;
            var local = parts.Select(part => part.Column).OfType<string>().Distinct()
                .Select(remote => tables[(schema, table)].FirstOrDefault(column => column.Remote == remote)?.Local ?? remote);
            constraints.Add(new(new(schema, table, name, [.. local]), parts.Any(part => part.IsDeferred)));
        }

        return constraints;
    }

    /// <summary>A column of a remote table, and its name in the foreign table.</summary>
    private sealed record MappedColumn(string Server, string Schema, string Table, string Remote, string Local);
}
