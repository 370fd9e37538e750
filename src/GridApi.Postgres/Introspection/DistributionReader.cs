using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Finds the tables that Citus has distributed, or copied to every node.</summary>
internal static class DistributionReader
{
    private const string HasCitusSql = "SELECT to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL";

    private const string Sql = """
        SELECT n.nspname::text, c.relname::text,
            CASE WHEN p.partkey IS NOT NULL THEN pg_catalog.column_to_column_name(p.logicalrelid, p.partkey) END,
            p.colocationid, p.repmodel = 't'
        FROM pg_catalog.pg_dist_partition p JOIN pg_class c ON c.oid = p.logicalrelid JOIN pg_namespace n ON n.oid = c.relnamespace
        """;

    public static async Task<List<Table>> AddAsync(CatalogSource source, List<Table> tables)
    {
        if (await source.ReadAsync(HasCitusSql, row => row.GetBoolean(0)) is [false])
        {
            return tables;
        }

        var rows = await source.ReadAsync(Sql, row => (
            (row.GetString(0), row.GetString(1)),
            new Distribution(row.IsDBNull(2) ? null : row.GetString(2), row.GetInt32(3), row.GetBoolean(4))));
        var distributions = rows.ToDictionary();
        return rows.Count == 0 ? tables : tables.ConvertAll(table => With(table, distributions.GetValueOrDefault(table.FullName)));
    }

    // A shard has its own row addresses and transaction ids, and a write on a worker need not change the coordinator's snapshot, so
    // neither can be relied on.
    private static Table With(Table table, Distribution? distribution) => table with
    {
        Distribution = distribution,
        MayReadShards = true,
        HasRowAddress = table.HasRowAddress && distribution is null,
        ChangesOnlyByWrites = table.ChangesOnlyByWrites && distribution is null,
    };
}
