using GridApi.Bench.Contenders;

namespace GridApi.Bench.Lines;

internal sealed class ScrollLine()
    : SequenceLine("scroll", "successive windows by `quantity` (no index), exact count, from cold", timesOData: 12)
{
    protected override Window[] Windows(int rows) =>
        [.. Enumerable.Range(0, 30).Select(step => new Window("quantity", step * Window.Size))];
}
