using GridApi.Bench.Contenders;
using GridApi.Server.Commands;
using Npgsql;

namespace GridApi.Bench;

/// <summary>The database that holds orders.sql at one size.</summary>
internal sealed class OrdersDatabase(string connectionString, int rows, CancellationToken cancellation)
{
    public const int Million = 1_000_000;

    // Every total in orders.sql is below this, so a moved row is known by its total, even after a killed run.
    private const int Surcharge = 5000;

    public string ConnectionString => connectionString;

    public int Rows => rows;

    /// <summary>Loads it the first time, under another name, so that a database is either whole or absent.</summary>
    public static async Task<OrdersDatabase> OpenAsync(string cluster, int rows, CancellationToken cancellation)
    {
        OrdersDatabase Named(string database) =>
            new(new NpgsqlConnectionStringBuilder(cluster) { Database = database }.ConnectionString, rows, cancellation);

        var (name, postgres) = ($"orders_{rows}", Named("postgres"));
        // It would take cores from a round, and its ANALYZE is a write that turns a warm GridApi cold.
        await postgres.ExecuteAsync("alter system set autovacuum = off", "select pg_reload_conf()");
        if (!await postgres.ReadAsync<bool>($"select exists (select from pg_database where datname = '{name}')"))
        {
            Console.Error.WriteLine($"Loading {rows:N0} rows, once...");
            var script = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "orders.sql"), cancellation);
            await postgres.ExecuteAsync("drop database if exists loading with (force)", "create database loading");
            await Named("loading").ExecuteAsync(script.Replace(":rows", $"{rows}").Split(";\n", StringSplitOptions.RemoveEmptyEntries));
            await postgres.ExecuteAsync($"alter database loading rename to {name}", "checkpoint");
        }

        var orders = Named(name);
        await orders.ResetAsync();
        return orders;
    }

    /// <summary>Without a change log, the cache holds only until a transaction writes, and taking an id counts as that.</summary>
    public Task MakeColdAsync() => ExecuteAsync("select pg_current_xact_id()");

    /// <summary>Moves an order behind all the unmoved ones in the sort by total.</summary>
    public Task MoveAsync(long id) => ExecuteAsync(MoveSql($"{id}"));

    public static string MoveSql(string id) => $"update orders set total = total + {Surcharge} where id = {id} and total < {Surcharge}";

    /// <summary>Gives the table a change log, or removes it.</summary>
    public async Task TrackAsync(bool removes = false) =>
        await ExecuteAsync(await TrackCommand.WriteAsync(["orders"], connectionString, null, removes, cancellation));

    /// <summary>Undoes all that a line may have done to the table.</summary>
    public async Task ResetAsync()
    {
        if (await ReadAsync<bool>("select exists (select from pg_trigger where tgrelid = 'orders'::regclass)"))
            await TrackAsync(removes: true);
        var hadAddedRows = await ExecuteAsync($"delete from orders where id > {rows}") > 0;
        if (await RestoreAsync() || hadAddedRows)
            await VacuumAsync();
    }

    /// <summary>Puts the moved orders back, and tells whether there were any.</summary>
    public async Task<bool> RestoreAsync() =>
        await ExecuteAsync($"update orders set total = total - {Surcharge} where total >= {Surcharge}") > 0;

    /// <summary>By itself VACUUM skips the indexes for so few rows, and their pages then never count as all visible again.</summary>
    public Task VacuumAsync() => ExecuteAsync("vacuum (freeze, index_cleanup on) orders");

    /// <summary>The ids of an unfiltered, ascending window, by plain SQL.</summary>
    public Task<long[]> ReadIdsAsync(Window window) =>
        ReadAsync<long[]>($"select array(select id from orders order by {window.Sort}, id offset {window.Start} limit {Window.Size})");

    public async Task<T> ReadAsync<T>(string query)
    {
        await using var connection = await ConnectAsync();
        await using var command = new NpgsqlCommand(query, connection);
        return (T)(await command.ExecuteScalarAsync(cancellation))!;
    }

    /// <summary>Runs each statement in a transaction of its own, and gives the number of rows that the last one changed.</summary>
    public async Task<int> ExecuteAsync(params string[] statements)
    {
        await using var connection = await ConnectAsync();
        var changed = 0;
        foreach (var statement in statements)
        {
            await using var command = new NpgsqlCommand(statement, connection);
            changed = await command.ExecuteNonQueryAsync(cancellation);
        }

        return changed;
    }

    private async Task<NpgsqlConnection> ConnectAsync()
    {
        // A pooled connection would block the renaming of its database.
        var settings = new NpgsqlConnectionStringBuilder(connectionString) { CommandTimeout = 0 };
        settings.Pooling = settings.Database != "loading";
        var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.OpenAsync(cancellation);
        return connection;
    }
}
