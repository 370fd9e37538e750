using GridApi.Bench.Contenders;

namespace GridApi.Bench.Lines;

internal sealed class WritesLine() : SequenceLine("writes", "random jumps by `total`, exact count, a write before each", timesOData: 4)
{
    protected override Window[] Windows(int rows) => Window.Jumps("total", 10, rows, seed: 2);

    protected override Task BeforeWindowAsync(OrdersDatabase orders, int step) => orders.MoveAsync(1 + new Random(step).Next(orders.Rows));

    protected override Task AfterPassAsync(OrdersDatabase orders) => orders.RestoreAsync();

    protected override Task AfterRoundAsync(OrdersDatabase orders) => orders.VacuumAsync();
}
