using GridApi.Bench.Contenders;
using Npgsql;

namespace GridApi.Bench.Lines;

/// <summary>A database that one line makes for itself beside the orders, and drops when it is done.</summary>
internal sealed class ScratchDatabase(Arena arena, string name) : IAsyncDisposable
{
    public OrdersDatabase Database { get; } = new(
        new NpgsqlConnectionStringBuilder(arena.Orders.ConnectionString) { Database = name }.ConnectionString, 0, arena.Cancellation);

    public Task CreateAsync() => arena.Orders.ExecuteAsync($"drop database if exists {name} with (force)", $"create database {name}");

    /// <summary>A cold GridApi on it, which the caller disposes.</summary>
    public Task<RunningServer> ServeAsync(params string[] arguments) =>
        RunningServer.StartAsync(Contender.GridApi, Database, new(null, arguments), arena.Cancellation);

    public async ValueTask DisposeAsync() => await arena.Orders.ExecuteAsync($"drop database if exists {name} with (force)");
}
