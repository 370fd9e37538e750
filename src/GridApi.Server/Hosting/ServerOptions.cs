namespace GridApi.Server.Hosting;

internal sealed record ServerOptions
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    /// <summary>An Npgsql connection string or a postgres:// URL.</summary>
    public required string Connection { get; init; }

    /// <summary>The text of grids.json.</summary>
    public string? Settings { get; init; }

    /// <summary>Schemas to serve, besides those in the settings.</summary>
    public IReadOnlyList<string> Schemas { get; init; } = [];

    /// <summary>Whether grids are editable where neither their own settings nor <c>defaults</c> say.</summary>
    public bool IsEditable { get; init; }

    /// <summary>Addresses to listen on, separated by semicolons.</summary>
    public string Urls { get; init; } = DefaultUrls;

    /// <summary>The path to serve under, such as <c>/data</c>.</summary>
    public string BasePath { get; init; } = "";

    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    public bool AllowAnonymous { get; init; }

    public bool LogsJson { get; init; }

    /// <summary>Whether the grids are the demo's own, so that the playground may offer to write made-up orders.</summary>
    public bool IsDemo { get; init; }

    /// <summary>Runs last, so it can replace a service such as the clock or the log.</summary>
    public Action<IServiceCollection>? ConfigureServices { get; init; }
}
