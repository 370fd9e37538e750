using GridApi.Core.Schema;
using GridApi.Postgres.Introspection;
using Npgsql;

namespace GridApi.Tests.Introspection;

/// <summary>Reads catalogs as the server does, with Npgsql's type loading off.</summary>
internal static class Catalogs
{
    public static NpgsqlDataSource Connect(string connectionString) =>
        new NpgsqlDataSourceBuilder(connectionString).ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();

    public static async Task<Catalog> ReadAsync(string connectionString)
    {
        await using var source = Connect(connectionString);
        await using var connection = await source.OpenConnectionAsync();
        return await CatalogReader.ReadAsync(connection, CancellationToken.None);
    }

    public static Table Table(this Catalog catalog, string name) => Assert.Single(catalog.Tables, table => table.Name == name);

    public static Column Column(this Table table, string name) => Assert.Single(table.Columns, column => column.Name == name);
}
