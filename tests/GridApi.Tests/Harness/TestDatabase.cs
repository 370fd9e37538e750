using Npgsql;

namespace GridApi.Tests.Harness;

/// <summary>A fresh database on the test cluster, dropped when disposed.</summary>
public sealed class TestDatabase : IAsyncDisposable
{
    /// <summary>Text sorts by code point, and letter case folds as in Unicode.</summary>
    public const string UnicodeLocale = "encoding 'UTF8' locale 'C.UTF-8'";

    /// <summary>Text sorts by byte, and only ASCII letters fold.</summary>
    public const string CLocale = "encoding 'UTF8' locale 'C'";

    private static readonly Lazy<Task<TestDatabase>> Template = new(() => CreateBareAsync(
        "create extension postgis; create extension citext; create extension hstore; create extension pg_trgm; create extension ltree"));

    private static int count;

    private TestDatabase(string cluster, string name)
    {
        Name = name;
        // Many servers share the cluster's connections.
        ConnectionString = new NpgsqlConnectionStringBuilder(cluster) { Database = name, MaxPoolSize = 20 }.ConnectionString;
    }

    public string Name { get; }

    /// <summary>As the superuser.</summary>
    public string ConnectionString { get; }

    /// <summary>With PostGIS, citext, hstore, pg_trgm and ltree in <c>public</c>, in <see cref="UnicodeLocale"/>.</summary>
    public static async Task<TestDatabase> CreateAsync(string sql = "") =>
        await CreateAsync(sql, $"template {(await Template.Value).Name}");

    /// <summary>With no extension. The options are those of CREATE DATABASE.</summary>
    public static Task<TestDatabase> CreateBareAsync(string sql = "", string options = UnicodeLocale) =>
        CreateAsync(sql, $"template template0 {options}");

    /// <summary>Runs any number of statements, or one with the parameters <c>$1</c>, <c>$2</c> and so on.</summary>
    public Task ExecuteAsync(string sql, params object?[] parameters) =>
        RunAsync(sql, parameters, command => command.ExecuteNonQueryAsync());

    public async Task<T> ScalarAsync<T>(string sql, params object?[] parameters) => Assert.Single(await ListAsync<T>(sql, parameters));

    /// <summary>The first column of every row.</summary>
    public Task<List<T>> ListAsync<T>(string sql, params object?[] parameters) => RunAsync(sql, parameters, async command =>
    {
        await using var reader = await command.ExecuteReaderAsync();
        var values = new List<T>();
        while (await reader.ReadAsync())
            values.Add(reader.IsDBNull(0) ? default! : reader.GetFieldValue<T>(0));
        return values;
    });

    /// <summary>Waits until an SQL condition holds, and fails if it never does.</summary>
    public async Task UntilAsync(string condition)
    {
        for (var tries = 0; !await ScalarAsync<bool>($"select {condition}"); tries++)
        {
            Assert.True(tries < 400, $"Never true: {condition}");
            await Task.Delay(50);
        }
    }

    /// <summary>Outside any pool, so that disposing it ends it and its settings.</summary>
    public async Task<NpgsqlConnection> OpenAsync()
    {
        var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Makes a role that may log in and has no rights. Roles belong to the cluster, so its name is made unique.</summary>
    public async Task<(string Name, string ConnectionString)> CreateRoleAsync()
    {
        var role = $"role_{Interlocked.Increment(ref count)}";
        var login = new NpgsqlConnectionStringBuilder(ConnectionString) { Username = role };
        await ExecuteAsync($"create role {role} login password '{login.Password}'");
        return (role, login.ConnectionString);
    }

    public async ValueTask DisposeAsync() => await AdministerAsync($"drop database if exists {Name} with (force)");

    private static async Task<TestDatabase> CreateAsync(string sql, string options)
    {
        var database = new TestDatabase(await TestCluster.ConnectionStringAsync(), $"test_{Interlocked.Increment(ref count)}");
        await AdministerAsync($"create database {database.Name} {options}");
        if (sql.Length > 0)
            await database.ExecuteAsync(sql);
        return database;
    }

    private static async Task AdministerAsync(string sql) =>
        await new TestDatabase(await TestCluster.ConnectionStringAsync(), "postgres").ExecuteAsync(sql);

    private async Task<T> RunAsync<T>(string sql, object?[] parameters, Func<NpgsqlCommand, Task<T>> run)
    {
        await using var connection = await OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        foreach (var parameter in parameters)
            command.Parameters.Add(new NpgsqlParameter { Value = parameter ?? DBNull.Value });
        return await run(command);
    }
}
