using GridApi.Bench.Contenders;
using Npgsql;

namespace GridApi.Bench.Measuring;

/// <summary>An application's writes to the orders: transactions that in turn insert, update and delete, until disposed.</summary>
internal sealed class WriteLoad : IAsyncDisposable
{
    public const int PerSecond = 50;

    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1.0 / PerSecond));
    private readonly Task running;

    public WriteLoad(OrdersDatabase orders, int seed) => running = Task.Run(() => RunAsync(orders, new Random(seed)));

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await running;
    }

    private async Task RunAsync(OrdersDatabase orders, Random random)
    {
        await using var source = NpgsqlDataSource.Create(orders.ConnectionString);
        for (var turn = 0; await timer.WaitForNextTickAsync(); turn++)
        {
            var id = random.Next(1, orders.Rows + 1);
            await using var command = source.CreateCommand((turn % 4) switch
            {
                0 => $"""
                    insert into orders
                    select (select max(id) from orders) + row_number() over (), {string.Join(", ", Window.Fields.Skip(1))}, location
                    from orders where id in ({id}, {id + 1})
                    """,
                2 => $"delete from orders where id = (select min(id) from orders where id > {orders.Rows})",
                _ => OrdersDatabase.MoveSql($"{id}"),
            });
            await command.ExecuteNonQueryAsync();
        }
    }
}
