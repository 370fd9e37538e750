using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GridApi.AspNetCore.Replies;

/// <summary>Reads the one row whose key is in the URL, and answers the request's conditional headers with its entity tag.</summary>
internal sealed class RowReply(HttpRequest request)
{
    private string Key => RequestUrl.Segment(request.HttpContext, "key");

    public BoundQuery Bind(Query query, Grid grid, DateTimeOffset now) => KeyBinder.Bind(Key, query, grid, now);

    public async Task SendAsync(RequestContext context, BoundQuery query)
    {
        using var reply = context.StartJson(isSentWhole: true);
        var tag = await ReadAsync(context, query, reply);
        Preconditions.RequireMatch(request, tag);

        var response = context.Response();
        response.Headers.ETag = tag.ToString();

        // A row depends on its caller, and may change at any time.
        response.Headers.CacheControl = "private, no-cache";
        if (Preconditions.IsInIfNoneMatch(request, tag))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        await reply.CompleteAsync();
    }

    /// <summary>Rejects a write whose <c>If-None-Match</c> matches the row.</summary>
    public async Task CheckIfNoneMatchAsync(RequestContext context, BoundQuery query)
    {
        // A standby may hold an older row.
        context.ReadRoute?.MaxLag = TimeSpan.Zero;
        using var unsent = context.StartJson(isSentWhole: true);
        if (Preconditions.IsInIfNoneMatch(request, await ReadAsync(context, query, unsent)))
        {
            throw new RequestException(
                ErrorCode.PreconditionFailed, "The row matches If-None-Match, so it was not written. Remove that header to write it.");
        }
    }

    private async Task<EntityTagHeaderValue> ReadAsync(RequestContext context, BoundQuery query, JsonReply reply)
    {
        await context.Runtime.Windows.WriteRowsAsync(query, reply, context);
        if (reply.GetUnsentBytes().IsEmpty)
        {
            throw new RequestException(
                ErrorCode.NotFound, $"The grid {ErrorText.Quote(query.Grid.Name)} has no row with the key {ErrorText.Quote(Key)}.");
        }

        return RowTag.Of(reply.GetUnsentBytes());
    }
}
