using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Http;

/// <summary>The <c>Server-Timing</c> header, which names a request's strategy and what it has taken from the cache so far.</summary>
internal static class ServerTiming
{
    public static void Set(HttpResponse response, RequestTrace? trace) => response.Headers["Server-Timing"] = Format(trace);

    private static string? Format(RequestTrace? trace)
    {
        var strategy = trace?.Strategy is { } name ? $"strategy;desc=\"{name}\"" : null;
        if (trace?.Reused is not { } reused)
        {
            return strategy;
        }

        var cache = $"cache;desc=\"{string.Join(' ', reused.Select(entry => $"{entry.Key}={entry.Value}"))}\"";
        return strategy is null ? cache : $"{strategy}, {cache}";
    }
}
