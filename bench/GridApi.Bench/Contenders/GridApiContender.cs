using System.Text.Json;

namespace GridApi.Bench.Contenders;

internal sealed class GridApiContender() : Contender("GridApi", "rows", "rowCount", "gridapi.dll", "serve", "--urls", "http://127.0.0.1:0")
{
    private static readonly string Fields = JsonSerializer.Serialize(Window.Fields);

    public override string Request(Window window)
    {
        var filter = window.PaidBefore is { } instant
            ? $$"""{"and":[{"field":"status","op":"eq","value":"paid"},{"field":"ordered_at","op":"lt","value":"{{instant}}"}]}"""
            : "{}";
        var sort = $$"""[{"field":"{{window.Sort}}","direction":"{{window.Direction}}"}]""";
        var count = window.Counted ? "exact" : "none";
        return Post("/api/v1/grids/orders/query", $$"""
            {"filter":{{filter}},"sort":{{sort}},"fields":{{Fields}},"start":{{window.Start}},"limit":{{Window.Size}},"count":"{{count}}"}
            """);
    }
}
