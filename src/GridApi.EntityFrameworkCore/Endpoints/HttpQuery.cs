using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.EntityFrameworkCore.Endpoints;

/// <summary>The query in an HTTP request to an application's own endpoint. It is read once, when the limits are known.</summary>
internal sealed class HttpQuery(HttpContext http)
{
    private Task<InputValue>? body;

    public HttpContext Http => http;

    public bool IsRead => body is not null;

    public Task<InputValue> ReadAsync(Limits limits) => body ??= ReadOnceAsync(limits);

    private async Task<InputValue> ReadOnceAsync(Limits limits)
    {
        var request = http.Request;
        var parameters = QueryParameters();
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
        {
            return UrlQueryReader.ToBody(parameters, limits);
        }

        // An ignored filter parameter would look like a filter that matched everything.
        if (parameters is [var first, ..])
        {
            throw RequestException.Invalid(InputPath.Root[first.Key], "Only a GET has its query in the URL. Put this in the JSON body.");
        }

        if (request.HasFormContentType && http.Features.Get<IFormFeature>()?.Form is not null)
        {
            throw new RequestException(
                ErrorCode.UnsupportedMediaType, "The body has been read as a form. Send 'Content-Type: application/json'.");
        }

        return await RequestBody.ReadAsync(request, limits, JsonSizeGuard.OfQuery(limits));
    }

    /// <summary>The URL's parameters that are members of a query. The others are the application's.</summary>
    private List<KeyValuePair<string, string>> QueryParameters()
    {
        var appParameters = http.GetEndpoint()?.Metadata.GetMetadata<GridEndpoint>()?.OwnParameters;
        return RequestUrl.Parameters(http.Request).FindAll(parameter =>
            appParameters?.Contains(parameter.Key) is not true
            && QueryReader.Members.Any(member => InputValue.SameName(parameter.Key, member)));
    }
}
