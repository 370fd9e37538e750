using System.Text;
using System.Text.Json;
using GridApi.Core.Areas;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Sql;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Areas;

/// <summary>A table of <c>id</c> and an indexed <c>shape</c>, on which the spatial SQL runs directly.</summary>
internal sealed class ShapeTable(NpgsqlConnection connection, DataType type) : IAsyncDisposable
{
    /// <summary>The rows are a query that gives an id and a geometry.</summary>
    public static async Task<ShapeTable> CreateAsync(TestDatabase database, string columnType, string rows)
    {
        await database.ExecuteAsync(
            $"""
            drop table if exists shapes;
            create table shapes (id int primary key, shape {columnType});
            insert into shapes {rows};
            create index shapes_gist on shapes using gist (shape);
            analyze shapes
            """);
        var connection = await database.OpenAsync();
        var catalog = await CatalogReader.ReadAsync(connection, CancellationToken.None);
        return new(connection, catalog.Tables.Single(table => table.Name == "shapes").Columns[1].Type);
    }

    /// <summary>Rows numbered from 1, each an SQL expression over the text <c>wkt</c>.</summary>
    public static string Rows(string shape, params string?[] texts) =>
        $"select id, {shape} from unnest(array[{string.Join(',', texts.Select(text => text is null ? "null" : $"'{text}'"))}]::text[]) "
        + "with ordinality as given (wkt, id)";

    public static string Sql(string op, string value, DataType type, SqlParameters parameters) => op switch
    {
        "intersects" => SpatialSql.Intersects("shape", type, Shapes.Read(value), parameters),
        "within" => SpatialSql.Within("shape", type, Shapes.Read(value), parameters),
        _ => SpatialSql.Near("shape", type, CircleReader.Read(Shapes.AsSent(value)), parameters),
    };

    public Task<List<int>> MatchAsync(string op, string value) => FilterAsync("", op, value, "order by id", row => row.GetInt32(0));

    public async Task<string> ExplainAsync(string op, string value) =>
        string.Join('\n', await FilterAsync("explain", op, value, "", row => row.GetString(0)));

    /// <summary>Every cell as JSON, and as the literal that stands for it in a cursor.</summary>
    public Task<List<(string Json, string Literal)>> CellsAsync()
    {
        var format = CellFormats.For(type);
        return RunAsync($"select {format.Select("shape")} from shapes order by id", new(), row =>
        {
            var cell = new byte[row.GetBytes(0, 0, null, 0, 0)];
            row.GetBytes(0, 0, cell, 0, cell.Length);
            using var json = new MemoryStream();
            using (var writer = new Utf8JsonWriter(json))
                format.WriteJson(cell, writer);
            return (Encoding.UTF8.GetString(json.ToArray()), format.ToLiteral(cell));
        });
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private Task<List<T>> FilterAsync<T>(string before, string op, string value, string after, Func<NpgsqlDataReader, T> read)
    {
        var parameters = new SqlParameters();
        return RunAsync($"{before} select id from shapes where {Sql(op, value, type, parameters)} {after}", parameters, read);
    }

    private async Task<List<T>> RunAsync<T>(string sql, SqlParameters parameters, Func<NpgsqlDataReader, T> read)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        foreach (var parameter in parameters.All)
            command.Parameters.Add(new NpgsqlParameter { Value = parameter.Text, NpgsqlDbType = NpgsqlTypes.NpgsqlDbType.Unknown });
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }
}
