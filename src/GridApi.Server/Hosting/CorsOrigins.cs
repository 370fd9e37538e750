using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.Net.Http.Headers;

namespace GridApi.Server.Hosting;

/// <summary>The pages that <c>--cors</c> lets call the API.</summary>
internal static class CorsOrigins
{
    public static CorsPolicy PolicyFor(IEnumerable<string> origins) => new CorsPolicyBuilder([.. origins.Select(AsBrowsersSendIt)])
        .AllowAnyMethod()
        .AllowAnyHeader()
        .WithExposedHeaders(
            HeaderNames.RetryAfter, HeaderNames.WWWAuthenticate, HeaderNames.ContentDisposition, HeaderNames.Location,
            HeaderNames.ETag, "Server-Timing", PositionToken.Header)
        .SetPreflightMaxAge(TimeSpan.FromMinutes(10))
        .Build();

    private static string AsBrowsersSendIt(string origin)
    {
        if (origin == CorsConstants.AnyOrigin)
        {
            return origin;
        }
        if (!Uri.TryCreate(origin, UriKind.Absolute, out var url) || url is not { Host.Length: > 0, PathAndQuery: "/" })
        {
            throw new SetupException($"--cors: {ErrorText.Quote(origin)} is not an origin. Write it like http://localhost:5173.");
        }
        return url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
    }
}
