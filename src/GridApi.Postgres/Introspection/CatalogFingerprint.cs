using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Introspection;

/// <summary>A short text that changes with the schema, and not with rows, statistics or temporary tables.</summary>
internal static class CatalogFingerprint
{
    // A catalog row's xmin changes whenever it is altered. That of pg_class also does with TRUNCATE and REFRESH, so it is not used.
    private static readonly Statement Query = new("""
        WITH schemas AS (SELECT oid, xmin FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'),
        tables AS (
            SELECT oid, concat(relname, ' ', relnamespace, relrowsecurity, relowner, relforcerowsecurity, relacl,
                has_table_privilege(oid, 'SELECT')) AS facts
            FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'c') AND relnamespace IN (SELECT oid FROM schemas)),
        parts (id, facts) AS (
            SELECT oid, facts FROM tables
            UNION ALL SELECT oid, xmin::text FROM schemas
            UNION ALL SELECT attrelid, xmin::text FROM pg_attribute WHERE attnum > 0 AND attrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT indexrelid, indisvalid::text FROM pg_index WHERE indrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT inhrelid, xmin::text FROM pg_inherits WHERE inhrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT oid, xmin::text FROM pg_trigger WHERE tgrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT oid, xmin::text FROM pg_policy WHERE polrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT oid, xmin::text FROM pg_rewrite WHERE ev_class IN (SELECT oid FROM tables)
            UNION ALL SELECT oid, xmin::text FROM pg_constraint WHERE connamespace IN (SELECT oid FROM schemas)
            UNION ALL SELECT oid, xmin::text FROM pg_type WHERE typnamespace IN (SELECT oid FROM schemas)
            UNION ALL SELECT oid, xmin::text FROM pg_proc WHERE pronamespace IN (SELECT oid FROM schemas)
            UNION ALL SELECT objoid, xmin::text FROM pg_description WHERE objoid IN (SELECT oid FROM tables)
            UNION ALL SELECT ftrelid, xmin::text FROM pg_foreign_table WHERE ftrelid IN (SELECT oid FROM tables)
            UNION ALL SELECT oid, xmin::text FROM pg_foreign_server
            UNION ALL SELECT oid, xmin::text FROM pg_enum)
        SELECT concat(count(*), ':', sum(hashtextextended(facts COLLATE "C", id::int8))) FROM parts
        """);

    public static Task<string> ReadAsync(Session session) => session.ScalarAsync<string>(Query);
}
