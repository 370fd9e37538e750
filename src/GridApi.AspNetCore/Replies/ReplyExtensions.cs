using System.Text.Json;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Replies;

/// <summary>Starts the HTTP reply to a request.</summary>
internal static class ReplyExtensions
{
    public static HttpResponse Response(this RequestContext context) =>
        context.Transport is InProcessTransport call ? call.Response! : context.Transport.Http!.Response;

    public static JsonReply StartJson(this RequestContext context, bool isSentWhole = false) =>
        new(context.Response()) { Trace = context.Trace, SendTimeout = context.Timeout, IsSentWhole = isSentWhole };

    public static async Task SendJsonAsync(this RequestContext context, Action<Utf8JsonWriter> write)
    {
        using var reply = context.StartJson();
        write(reply.Json);
        await reply.CompleteAsync();
    }
}
