using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>Runs a query of the catalog whose one parameter is a list, inside a session and so under its role and time limit.</summary>
internal static class CatalogRows
{
    public static async Task<List<T>> ReadAsync<T>(
        Session session, string sql, IEnumerable<string> list, string elementType, Func<NpgsqlDataReader, T> read)
    {
        var parameters = new SqlParameters();
        parameters.AddList(list, elementType);
        await using var reader = await session.QueryAsync(new Statement(sql, parameters) { Kind = StatementKind.Command });
        var rows = new List<T>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
