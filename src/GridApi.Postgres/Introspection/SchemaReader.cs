using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads the schemas and the text search configurations.</summary>
internal static class SchemaReader
{
    private const string SchemasSql = """
        WITH members AS (SELECT classid, objid FROM pg_depend WHERE deptype = 'e')
        SELECT n.nspname::text, ('pg_namespace'::regclass::oid, n.oid) IN (TABLE members), has_schema_privilege(n.oid, 'USAGE') IS TRUE,
            coalesce(array_agg(c.relname::text ORDER BY c.relname) FILTER (WHERE c.oid IS NOT NULL), '{}')
        FROM pg_namespace n
        LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
            AND c.relnatts > 0 AND NOT (has_schema_privilege(c.relnamespace, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT'))
            AND ('pg_class'::regclass::oid, c.oid) NOT IN (TABLE members)
        WHERE n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
        GROUP BY n.oid, n.nspname ORDER BY n.nspname
        """;

    private const string ConfigsSql = """
        SELECT c.oid::regconfig::text, format('%I.%I', n.nspname, c.cfgname),
            current_setting('default_text_search_config') IN (c.oid::regconfig::text, format('%I.%I', n.nspname, c.cfgname))
        FROM pg_ts_config c JOIN pg_namespace n ON n.oid = c.cfgnamespace
        WHERE has_schema_privilege(n.oid, 'USAGE') ORDER BY 1
        """;

    public static Task<List<DatabaseSchema>> ReadSchemasAsync(CatalogSource source) => source.ReadAsync(
        SchemasSql, row => new DatabaseSchema(row.GetString(0), row.GetBoolean(1), row.GetBoolean(2), row.GetFieldValue<string[]>(3)));

    public static Task<List<TextSearchConfig>> ReadConfigsAsync(CatalogSource source) =>
        source.ReadAsync(ConfigsSql, row => new TextSearchConfig(row.GetString(0), row.GetString(1), row.GetBoolean(2)));
}
