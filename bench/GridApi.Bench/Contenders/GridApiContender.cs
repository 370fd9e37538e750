using System.Text.Json;

namespace GridApi.Bench.Contenders;

/// <summary>Takes the body of a query at a path: the server, or an application on the library.</summary>
internal sealed class GridApiContender(string name, string path, params string[] command) : Contender(name, "rows", "rowCount", command)
{
    private static readonly string Fields = JsonSerializer.Serialize(Window.Fields);

    public override string Request(Window window)
    {
        var filter = window.PaidBefore is { } instant
            ? $$"""{"and":[{"field":"status","op":"eq","value":"paid"},{"field":"ordered_at","op":"lt","value":"{{instant}}"}]}"""
            : "{}";
        var sort = $$"""[{"field":"{{window.Sort}}","direction":"{{window.Direction}}"}]""";
        var count = window.Counted ? "exact" : "none";
        return Post(path, $$"""
            {"filter":{{filter}},"sort":{{sort}},"fields":{{Fields}},"start":{{window.Start}},"limit":{{Window.Size}},"count":"{{count}}"}
            """);
    }
}
