using System.Text.Json;
using GridApi.Postgres.Events;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.AspNetCore.Http;

/// <summary>
/// Writes one grid's server-sent events. ASP.NET Core's own writer cannot send comment lines, which the heartbeats need.
/// </summary>
internal sealed class EventStream(HttpResponse response, string grid)
{
    private readonly string name = JsonSerializer.Serialize(grid);

    public Task OpenAsync(string? position, CancellationToken ct)
    {
        response.Headers[PositionToken.Header] = position;
        response.ContentType = "text/event-stream";
        response.Headers.CacheControl = "no-cache, no-store, no-transform";
        response.Headers.XContentTypeOptions = "nosniff";

        // Otherwise nginx holds events back.
        response.Headers["X-Accel-Buffering"] = "no";
        response.HttpContext.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
        return WriteAsync(": listening\n\n", ct);
    }

    public Task SendHeartbeatAsync(CancellationToken ct) => WriteAsync(": heartbeat\n\n", ct);

    /// <summary>Sends an event for each change, or a <c>reset</c> event if <paramref name="changes"/> is null.</summary>
    public Task SendAsync(IReadOnlyList<GridChange>? changes, string? position, CancellationToken ct)
    {
        var head = position is null ? $"\"grid\":{name}" : $"\"grid\":{name},\"position\":\"{position}\"";
        return WriteAsync(
            changes is null ? $"event: reset\ndata: {{{head}}}\n\n" : string.Concat(changes.Select(change => Format(head, change))), ct);
    }

    private static string Format(string head, GridChange change)
    {
        var keys = change.Keys is null ? "" : $",\"keys\":[{string.Join(',', change.Keys)}]";

        // A line break would end the event's data. It can only be whitespace in a key of type json, so a space can replace it.
        return $"event: change\ndata: {{{head},\"action\":\"{change.Action}\"{keys.Replace('\n', ' ').Replace('\r', ' ')}}}\n\n";
    }

    private Task WriteAsync(string text, CancellationToken ct) => text.Length == 0 ? Task.CompletedTask : response.WriteAsync(text, ct);
}
