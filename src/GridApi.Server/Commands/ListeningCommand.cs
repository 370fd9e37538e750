using System.CommandLine;
using GridApi.Server.Hosting;

namespace GridApi.Server.Commands;

/// <summary>What the commands that serve HTTP share: their options, and running the server until it is told to stop.</summary>
internal abstract class ListeningCommand : Command
{
    private readonly Option<string> urls = new("--urls")
    {
        Description = "Addresses to listen on, separated by semicolons. GRIDAPI_URLS sets the default.",
        DefaultValueFactory = _ =>
            Environment.GetEnvironmentVariable("GRIDAPI_URLS") is { Length: > 0 } given ? given : ServerOptions.DefaultUrls,
    };

    private readonly Option<string> basePath = new("--base-path")
    {
        Description = "A path to serve under, such as /data.",
        HelpName = "path",
    };

    private readonly Option<string[]> cors = new("--cors")
    {
        Description = "An origin whose pages may call the API, such as http://localhost:5173. Repeat it for more.",
        HelpName = "origin",
    };

    private readonly Option<bool> allowAnonymous = new("--allow-anonymous")
    {
        Description = "Listen beyond loopback, although anyone who reaches the address can then read and edit what is served.",
    };

    private readonly Option<bool> jsonLogs = new("--json-logs")
    {
        Description = "Write each log entry as one line of JSON. So does Logging__Console__FormatterName=json.",
    };

    protected ListeningCommand(string name, string description, params Option[] ownOptions) : base(name, description)
    {
        foreach (var option in ownOptions.Concat([urls, basePath, cors, allowAnonymous, jsonLogs]))
            Add(option);
        SetAction(RunAsync);
    }

    protected abstract Task RunAsync(ParseResult parsed, CancellationToken cancellation);

    /// <summary>The arguments of a curl line to try, given the URL of the list of grids.</summary>
    protected abstract string SampleRequest(string gridsUrl);

    protected ServerOptions ReadOptions(ParseResult parsed, string connection, string? settings) => new()
    {
        Connection = connection,
        Settings = settings,
        Urls = parsed.GetRequiredValue(urls),
        BasePath = parsed.GetValue(basePath) ?? "",
        CorsOrigins = parsed.GetValue(cors) ?? [],
        AllowAnonymous = parsed.GetValue(allowAnonymous),
        LogsJson = parsed.GetValue(jsonLogs)
            || "json".Equals(Environment.GetEnvironmentVariable("Logging__Console__FormatterName"), StringComparison.OrdinalIgnoreCase),
    };

    protected async Task ServeAsync(ServerOptions options, CancellationToken cancellation)
    {
        await using var server = await GridServer.StartAsync(options, cancellation);
        var address = Reachable(server.Addresses[0]) + PathPrefix.ParseOption(options.BasePath).ToUriComponent();
        string[] lines =
        [
            server.GridNames is { } grids
                ? $"Serving {Summary(grids, server.Skipped.Count > 0)}"
                : "Answering 503 until the database is up.",
            .. server.Skipped,
            $"Listening on {string.Join(" and ", server.Addresses)}",
            $"Playground: {address}/",
            $"Swagger UI: {address}/swagger",
            $"Try: curl {SampleRequest($"{address}/api/v1/grids")}",
            "Press Ctrl+C to stop.",
        ];
        Console.WriteLine(string.Join(Environment.NewLine, lines));
        await server.WaitForShutdownAsync(cancellation);
    }

    private static string Reachable(string address) =>
        address.Replace("//0.0.0.0", "//127.0.0.1", StringComparison.Ordinal).Replace("//[::]", "//127.0.0.1", StringComparison.Ordinal);

    private static string Summary(IReadOnlyCollection<string> grids, bool hasSkipped)
    {
        const int Shown = 10;
        return grids.Count switch
        {
            0 when hasSkipped => "no grids.",
            0 => "no grids. Grant the role SELECT on a table on its search path, or name tables under \"grids\" in --config.",
            <= Shown => string.Join(", ", grids),
            _ => $"{string.Join(", ", grids.Take(Shown))} and {grids.Count - Shown} more",
        };
    }
}
