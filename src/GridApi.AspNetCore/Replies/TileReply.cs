using System.Buffers;
using System.Buffers.Text;
using System.Security.Cryptography;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GridApi.AspNetCore.Replies;

/// <summary>Sends a vector tile, with an entity tag that is a digest of its bytes and so is the same on every instance.</summary>
internal static class TileReply
{
    public const string MediaType = "application/vnd.mapbox-vector-tile";

    private const int TagBytes = 16;

    public static async Task SendAsync(RequestContext context, byte[] tile)
    {
        var response = context.Response();
        var request = response.HttpContext.Request;
        var tag = new EntityTagHeaderValue($"\"{Base64Url.EncodeToString(SHA256.HashData(tile).AsSpan(0, TagBytes))}\"");
        response.Headers.ETag = tag.ToString();

        // A tile depends on who asks, and may be out of date after any write.
        response.Headers.CacheControl = "private, no-cache";
        if (tile.Length == 0)
        {
            response.StatusCode = StatusCodes.Status204NoContent;
        }
        else if (!HttpMethods.IsPost(request.Method) && Preconditions.IsInIfNoneMatch(request, tag))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
        }
        else
        {
            using var reply = new JsonReply(response, MediaType) { Trace = context.Trace, SendTimeout = context.Timeout };
            reply.Write<byte>(tile);
            await reply.CompleteAsync();
        }
    }
}
