using System.Text.RegularExpressions;
using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;

namespace GridApi.Server.Hosting;

/// <summary>
/// The path that callers see before the server's own routes. It comes from <c>--base-path</c>, and from <c>X-Forwarded-Prefix</c>, in
/// which a proxy names what it stripped. Anyone can send that header, so it must be a plain path, and it never takes part in routing.
/// </summary>
internal sealed partial class PathPrefix(PathString basePath)
{
    private const string Header = "X-Forwarded-Prefix";
    private const int MaxLength = 1024;
    private const string Hint = "Write it like /data, with no host, query, empty segment or '..', and percent-encode other characters.";

    public static PathString ParseOption(string text) =>
        Parse(text) ?? throw new SetupException($"--base-path: {ErrorText.Quote(text.ReplaceLineEndings(" "))} is not a path. {Hint}");

    public Task ApplyAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        if (ReadHeader(request) is not { } stripped)
        {
            return Problem.SendAsync(http.Response, RequestException.Invalid(InputPath.Root[Header], $"This is not a path. {Hint}"));
        }

        if (!basePath.HasValue || !request.Path.StartsWithSegments(basePath, out var rest))
        {
            // A proxy may have stripped the base path without saying so.
            request.PathBase = stripped.HasValue ? stripped : basePath;
            return next(http);
        }

        if (!rest.HasValue)
        {
            // The playground's relative addresses need the closing slash.
            var lastSegment = basePath.ToUriComponent().Split('/')[^1];
            http.Response.Redirect($"./{lastSegment}/{request.QueryString}", permanent: false, preserveMethod: true);
            return Task.CompletedTask;
        }

        request.PathBase = stripped + basePath;
        request.Path = rest;
        return next(http);
    }

    // Each proxy of a chain adds its own prefix to the list, the outermost first.
    private static PathString? ReadHeader(HttpRequest request)
    {
        if (!request.Headers.TryGetValue(Header, out var values))
        {
            return PathString.Empty;
        }

        var prefixes = values.ToString().Split(',', StringSplitOptions.TrimEntries);
        return prefixes.All(prefix => prefix is "" or ['/', ..]) ? Parse(string.Concat(prefixes.Select(WithoutClosingSlash))) : null;
    }

    private static string WithoutClosingSlash(string path) => path.EndsWith('/') ? path[..^1] : path;

    private static PathString? Parse(string text)
    {
        var path = WithoutClosingSlash(text);
        if (path.Length > MaxLength || !Segments().IsMatch(path))
        {
            return null;
        }

        // An escape must not hide a dot segment, a separator or a second escape.
        var isPlain = path.Split('/').Select(Uri.UnescapeDataString).All(segment =>
            segment is not ("." or "..") && !segment.Any(letter => letter is '/' or '\\' or '%' || char.IsControl(letter)));
        return isPlain ? new PathString(Uri.UnescapeDataString(path)) : default(PathString?);
    }

    [GeneratedRegex(@"^(/[-\w.~%!$&'()*+;=:@]+)*\z")]
    private static partial Regex Segments();
}
