using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GridApi.AspNetCore.Http;

/// <summary>Compares a request's conditional headers with a row's entity tag, as section 13 of RFC 9110 describes.</summary>
internal static class Preconditions
{
    /// <summary>Evaluates a read's <c>If-Match</c>. A write compares versions instead, while it holds the row's lock.</summary>
    public static void RequireMatch(HttpRequest request, EntityTagHeaderValue current)
    {
        if (request.Headers.IfMatch.Count > 0 && !Includes(request.GetTypedHeaders().IfMatch, current, strong: true))
        {
            throw new RequestException(
                ErrorCode.PreconditionFailed, "The row no longer has the ETag in If-Match. Read it without that header.");
        }
    }

    public static bool IsInIfNoneMatch(HttpRequest request, EntityTagHeaderValue current) =>
        Includes(request.GetTypedHeaders().IfNoneMatch, current, strong: false);

    private static bool Includes(IList<EntityTagHeaderValue> tags, EntityTagHeaderValue current, bool strong) =>
        tags.Any(tag => tag.Equals(EntityTagHeaderValue.Any) || tag.Compare(current, strong));
}
