using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Runs the statements that read the catalog.</summary>
internal sealed class CatalogSource(NpgsqlConnection connection, CancellationToken cancellation)
{
    public async Task<List<T>> ReadAsync<T>(string sql, Func<NpgsqlDataReader, T> read)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var rows = new List<T>();
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));
        return rows;
    }
}
