using GridApi.Bench.Contenders;

namespace GridApi.Bench.Lines;

internal sealed class JumpsLine() : SequenceLine("jumps", "random jumps by `ordered_at`, exact count, from cold", timesOData: 30)
{
    protected override Window[] Windows(int rows) => Window.Jumps("ordered_at", 20, rows, seed: 1);
}
