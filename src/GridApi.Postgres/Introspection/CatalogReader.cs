using System.Data;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads the catalog in one snapshot, with a number of statements that does not grow with the database.</summary>
internal static class CatalogReader
{
    // JIT is turned off, since compiling the catalog's statements would take longer than running them.
    private const string SettingsSql =
        "SELECT current_schemas(false)::text[], getdatabaseencoding() = 'UTF8', set_config('jit', 'off', true)";

    public static async Task<Catalog> ReadAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        await ReadAsync(connection, null, null, cancellation);

    public static async Task<Catalog> ReadAsync(
        NpgsqlConnection connection, SearchPath? searchPath, DatabaseIdentity? identity, CancellationToken cancellation)
    {
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        await (searchPath?.SetForTransactionAsync(connection, cancellation) ?? Task.CompletedTask);
        await IdentitySql.SetForTransactionAsync(connection, identity, cancellation);
        var source = new CatalogSource(connection, cancellation);
        var settings = await source.ReadAsync(SettingsSql, row => (SearchPath: row.GetFieldValue<string[]>(0), IsUtf8: row.GetBoolean(1)));
        var collations = await CollationSet.ReadAsync(source);
        var types = await TypeGraph.ReadAsync(source);
        var details = await ColumnDetails.ReadAsync(source);
        var tables = await ChangeLogReader.AddAsync(source, await TableReader.ReadAsync(source, types, collations, details));
        tables = await DistributionReader.AddAsync(source, tables);
        var schemas = await SchemaReader.ReadSchemasAsync(source);
        var configs = await SchemaReader.ReadConfigsAsync(source);
        var charset = settings[0].IsUtf8 ? null : await CharsetReader.ReadAsync(source);
        await snapshot.CommitAsync(cancellation);
        return new Catalog(tables, settings[0].SearchPath, collations.Usable, collations.Default, settings[0].IsUtf8)
        {
            Charset = charset,
            Schemas = schemas,
            TextSearchConfigs = configs,
            IsIncomplete = !details.AreComplete,
        };
    }
}
