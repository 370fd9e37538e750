namespace GridApi.Bench.Contenders;

internal sealed class HandWrittenContender(string name, string peer) : Contender(name, "rows", "count", PeersAssembly, peer)
{
    private readonly string path = $"/{peer}/orders";

    public override string Request(Window window) => Get(
        $"{path}?sort={window.Sort.Replace("_", "")}&descending={window.Descending}&take={Window.Size}"
        + (window.Start > 0 ? $"&skip={window.Start}" : "")
        + (window.Counted ? "&count=true" : "")
        + (window.PaidBefore is { } instant ? $"&status=paid&before={instant}" : ""));
}
