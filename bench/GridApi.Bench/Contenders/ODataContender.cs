namespace GridApi.Bench.Contenders;

internal sealed class ODataContender() : Contender("OData", "value", "@odata.count", PeersAssembly, "odata")
{
    public override string Request(Window window) => Get(
        $"/odata/Orders?$orderby={window.Sort}%20{window.Direction},id%20{window.Direction}&$top={Window.Size}"
        + (window.Start > 0 ? $"&$skip={window.Start}" : "")
        + (window.Counted ? "&$count=true" : "")
        + (window.PaidBefore is { } instant ? $"&$filter=status%20eq%20'paid'%20and%20ordered_at%20lt%20{instant}" : ""));
}
