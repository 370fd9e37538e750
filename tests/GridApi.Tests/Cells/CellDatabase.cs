using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Sql;
using GridApi.Tests.Harness;
using GridApi.Tests.Introspection;
using Npgsql;

namespace GridApi.Tests.Cells;

/// <summary>A value as the format writes it, and as PostgreSQL does with its default styles in UTC.</summary>
public sealed record Cell(string Json, string? Literal, string? PostgresText);

/// <summary>A database with types of every kind, and its extensions off the search path.</summary>
public sealed class CellDatabase : IAsyncLifetime
{
    private const string Types = """
        create schema ext;
        create extension postgis schema ext; create extension citext schema ext; create extension hstore schema ext;
        create extension ltree schema ext; create extension cube schema ext; create extension isn schema ext;
        create type mood as enum ('sad', 'so "so"', 'NULL');
        create type pair as (a int, b text);
        create domain positive as int check (value > 0);
        create domain feeling as mood;
        create domain numbers as int[];
        create domain moods as mood[];
        create domain prices as money[];
        create domain day as date;
        create type days as range (subtype = day);
        create type spans as range (subtype = interval);
        """;

    private const string DefaultStyles = "set local datestyle = 'ISO'; set local timezone = 'UTC'; set local intervalstyle = 'postgres'";

    private const string OddStyles =
        "set local datestyle = 'SQL, DMY'; set local timezone = 'Asia/Kolkata'; set local intervalstyle = 'sql_standard'";

    private TestDatabase database = null!;
    private NpgsqlDataSource source = null!;
    private int tables;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateBareAsync(Types);
        source = Catalogs.Connect(database.ConnectionString);
    }

    public async ValueTask DisposeAsync()
    {
        await source.DisposeAsync();
        await database.DisposeAsync();
    }

    /// <summary>Stores and reads the values, and asserts that each literal reads back to its value, under odd styles.</summary>
    public async Task<List<Cell>> ReadAsync(string type, params string?[] values)
    {
        await using var connection = await source.OpenConnectionAsync();
        var table = $"cells_{++tables}";
        await RunAsync(connection, $"create table {table} (id int8, item {type})");
        var stored = (await CatalogReader.ReadAsync(connection, CancellationToken.None)).Table(table).Column("item").Type;
        var format = CellFormats.For(stored);

        await using var transaction = await connection.BeginTransactionAsync();
        await RunAsync(connection, DefaultStyles);
        await RunAsync(connection, $"insert into {table} select n, v::{type} from unnest($1) with ordinality u (v, n)", values);
        var texts = await RunAsync(connection, $"select concat(item) from {table} order by id");

        await RunAsync(connection, OddStyles);
        var cells = await RunAsync(connection, $"select {format.Select("item")} from {table} order by id");
        var literals = cells.Select(cell => cell is null ? null : format.ToLiteral(cell)).ToArray();
        var readBack = $"select n, v::{LiteralType(stored)}::{type} from unnest($1) with ordinality u (v, n)";
        await RunAsync(connection, $"truncate {table}");
        await RunAsync(connection, $"insert into {table} {readBack}", literals);

        await RunAsync(connection, DefaultStyles);
        Assert.Equal(texts.Select(Text), (await RunAsync(connection, $"select concat(item) from {table} order by id")).Select(Text));
        return [.. cells.Select((cell, index) =>
            new Cell(cell is null ? "null" : Write(format, cell), literals[index], Text(texts[index])))];
    }

    internal static string Write(CellFormat format, byte[] cell)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            format.WriteJson(cell, writer);
        return new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(buffer.WrittenSpan);
    }

    private static string LiteralType(DataType type) => type.Is("money") ? "numeric" : type.Is("oid") ? "int8" : SqlNames.Of(type);

    private static string? Text(byte[]? cell) => cell is null ? null : Encoding.UTF8.GetString(cell);

    private static async Task<List<byte[]?>> RunAsync(NpgsqlConnection connection, string sql, string?[]? parameter = null)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        if (parameter is not null)
            command.Parameters.Add(new() { Value = parameter });
        await using var reader = await command.ExecuteReaderAsync();
        var cells = new List<byte[]?>();
        while (await reader.ReadAsync())
        {
            var cell = reader.IsDBNull(0) ? null : new byte[reader.GetBytes(0, 0, null, 0, 0)];
            if (cell is { Length: > 0 })
                reader.GetBytes(0, 0, cell, 0, cell.Length);
            cells.Add(cell);
        }

        return cells;
    }
}
