using GridApi.Bench.Contenders;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

internal sealed class MemoryLine : ILine
{
    private const int MaxMegabytes = 300;

    public string Name => "memory";

    public bool IsAboutSize => true;

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var megabytes = (await arena.GridApiAsync()).PeakBytes / 1e6;
        var verdict = new Verdict("", $"under {MaxMegabytes} MB", megabytes < MaxMegabytes);
        return [new("peak resident memory through this run", new() { [Contender.GridApi] = $"{megabytes:N0} MB" }, verdict, [])];
    }
}
