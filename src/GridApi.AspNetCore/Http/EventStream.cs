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
    private readonly string gridNameJson = JsonSerializer.Serialize(grid);

    /// <summary>The id of the last event that a reconnecting client got. It may be any text.</summary>
    public string? LastEventId => response.HttpContext.Request.Headers["Last-Event-ID"].ToString() is { Length: > 0 } id ? id : null;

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

    /// <summary>Sets the client's last event id, without an event.</summary>
    public Task SendIdAsync(string? id, CancellationToken ct) => WriteAsync(id is null ? "" : $"id: {id}\n\n", ct);

    public Task SendResetAsync(string? id, string? position, CancellationToken ct) =>
        WriteAsync(Event("reset", CommonMembers(position), id), ct);

    public Task SendChangesAsync(IReadOnlyList<GridChange> changes, string? position, CancellationToken ct) =>
        WriteAsync(string.Concat(changes.Select(change => Format(CommonMembers(position), change))), ct);

    private static string Event(string type, string members, string? id) =>
        $"event: {type}\ndata: {{{members}}}\n{(id is null ? "" : $"id: {id}\n")}\n";

    private string CommonMembers(string? position) =>
        position is null ? $"\"grid\":{gridNameJson}" : $"\"grid\":{gridNameJson},\"position\":\"{position}\"";

    private static string Format(string commonMembers, GridChange change)
    {
        var keys = change.Keys is null ? "" : $",\"keys\":[{string.Join(',', change.Keys)}]";

        // A line break would end the event's data. It can only be whitespace in a key of type json, so a space can replace it.
        return Event("change", $"{commonMembers},\"action\":\"{change.Action}\"{keys.Replace('\n', ' ').Replace('\r', ' ')}", change.Id);
    }

    private Task WriteAsync(string text, CancellationToken ct) => text.Length == 0 ? Task.CompletedTask : response.WriteAsync(text, ct);
}
