using System.Text;
using Microsoft.AspNetCore.StaticFiles;

namespace GridApi.Server.Playground;

/// <summary>Serves the playground at <c>/</c>. Its files hold no data, so they need no token.</summary>
internal static class PlaygroundRoutes
{
    private const string Index = "/index.html";

    // Both grids inject style elements, and AG Grid's icons are data URLs.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string MissingPage = """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <meta name="color-scheme" content="light dark">
        <title>GridApi</title>
        <body style="font: 1rem/1.5 system-ui; max-width: 40rem; margin: 4rem auto; padding: 0 1rem">
        <h1>This build has no playground</h1>
        <p>Building it takes Node.js 22.13 or later and npm. Install them, or run <code>scripts/setup node</code>, and build GridApi again
        without <code>-p:BuildPlayground=false</code>.
        <p>The API is running: see <a href="swagger">Swagger UI</a> or <a href="api/v1/grids">the list of grids</a>.
        """;

    private static readonly FileExtensionContentTypeProvider ContentTypes = new() { Mappings = { [".geojson"] = "application/geo+json" } };

    public static IServiceCollection AddPlayground(this IServiceCollection services) =>
        services.AddSingleton(PlaygroundFiles.EmbeddedIn(typeof(PlaygroundFiles).Assembly));

    public static void MapPlayground(this WebApplication app, bool isDemo)
    {
        var files = app.Services.GetRequiredService<PlaygroundFiles>();
        foreach (var (route, path) in files.Paths.Select(path => (path, path)).Append(("/", Index)))
        {
            app.MapMethods(route, [HttpMethods.Get, HttpMethods.Head], http => SendAsync(http, path, Open(path)))
                .ExcludeFromDescription();
        }

        Stream? Open(string path) => isDemo && path == Index && files.Open(path) is { } page ? MarkAsDemo(page) : files.Open(path);
    }

    /// <summary>The page shows the demo's own controls only where its root element has this attribute.</summary>
    private static MemoryStream MarkAsDemo(Stream page)
    {
        using var reader = new StreamReader(page);
        return new(Encoding.UTF8.GetBytes(reader.ReadToEnd().Replace("<html ", "<html data-demo ", StringComparison.Ordinal)));
    }

    private static Task SendAsync(HttpContext http, string path, Stream? content)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";

        // Vite puts a hash of its content after a dash in an asset's name.
        var isHashed = path.StartsWith("/assets/", StringComparison.Ordinal) && path.Contains('-');
        headers.CacheControl = isHashed ? "public, max-age=31536000, immutable" : "no-cache";
        var type = ContentTypes.TryGetContentType(path, out var known) ? known : "application/octet-stream";
        return (content is null ? Results.Content(MissingPage, type) : Results.Stream(content, type)).ExecuteAsync(http);
    }
}
