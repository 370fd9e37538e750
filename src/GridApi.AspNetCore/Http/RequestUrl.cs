using System.Text;
using System.Text.Unicode;
using System.Web;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.AspNetCore.WebUtilities;

namespace GridApi.AspNetCore.Http;

/// <summary>Reads a URL as it was sent.</summary>
internal static class RequestUrl
{
    /// <summary>A route parameter, decoded exactly once.</summary>
    public static string Segment(HttpContext http, string name)
    {
        // The server decodes every escape but %2F, so only the raw target tells a slash (%2F) from the text "%2F" (%252F).
        var routed = (string)http.Request.RouteValues[name]!;
        var path = routed.Contains('%') ? http.Features.Get<IHttpRequestFeature>()?.RawTarget.Split('?')[0] : null;
        RequireUtf8(path, name);
        if (!routed.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            return routed;
        }

        var fromEnd = ((RouteEndpoint)http.GetEndpoint()!).RoutePattern.PathSegments
            .SkipWhile(segment => segment.Parts is not [RoutePatternParameterPart part] || part.Name != name)
            .Count();
        var raw = (path ?? "").TrimEnd('/').Split('/');
        var decoded = raw.Length >= fromEnd ? Uri.UnescapeDataString(raw[^fromEnd]) : "";

        // Where the path was rewritten on its way here, the raw target says nothing about this segment.
        return decoded.Replace("/", "%2F", StringComparison.Ordinal).Equals(routed, StringComparison.OrdinalIgnoreCase)
            ? decoded
            : routed.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The request's own path with one more segment, for the <c>Location</c> of what it created.</summary>
    public static string ChildPath(HttpRequest request, string segment) =>
        $"{(request.PathBase + request.Path).ToUriComponent().TrimEnd('/')}/{Uri.EscapeDataString(segment)}";

    /// <summary>The query string's pairs in order, repeats included.</summary>
    public static List<KeyValuePair<string, string>> Parameters(HttpRequest request) => [.. Pairs(request.QueryString.Value)];

    /// <summary>Decodes the pairs of a query string or a form, one at a time.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Pairs(string? encoded)
    {
        foreach (var pair in new QueryStringEnumerable(encoded))
        {
            RequireUtf8(pair.EncodedValue.ToString(), pair.DecodeName().ToString());
            yield return new(pair.DecodeName().ToString(), pair.DecodeValue().ToString());
        }
    }

    // The server leaves an escape that it cannot decode as it is, and it would then be taken for text.
    private static void RequireUtf8(string? encoded, string name)
    {
        if (encoded?.Contains('%') is true && !Utf8.IsValid(HttpUtility.UrlDecodeToBytes(encoded, Encoding.UTF8)))
        {
            throw RequestException.Invalid(
                InputPath.Root[name],
                "This has an escape that is not valid UTF-8. Percent-encode it as UTF-8, with %25 for a percent sign.");
        }
    }
}
