using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Introspection;

/// <summary>Finds the generated columns that are computed when they are read, which PostgreSQL has from version 18.</summary>
internal static class VirtualColumns
{
    private const string Sql = "SELECT ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = $1::regclass AND attgenerated = 'v')";
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);

    public static Task<string[]> ReadAsync(Database database, Table table, CancellationToken ct) => database.RunAsync(
        Timeout,
        session => session.ScalarAsync<string[]>(new Statement(Sql) { Parameters = [new(SqlNames.Of(table), "regclass", null)] }),
        new(ct));
}
