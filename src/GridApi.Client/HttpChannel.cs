using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using GridApi.Core.Errors;

namespace GridApi.Client;

/// <summary>Calls a grid's routes over HTTP, and turns problem details back into an exception.</summary>
internal sealed class HttpChannel(HttpClient http, string gridUrl) : IGridChannel
{
    public async Task<JsonElement> SendAsync(GridRoute route, JsonElement body, CancellationToken ct)
    {
        using var request = route is GridRoute.Description
            ? new HttpRequestMessage(HttpMethod.Get, gridUrl)
            : new HttpRequestMessage(HttpMethod.Post, $"{gridUrl}/{route.ToString().ToLowerInvariant()}")
            {
                Content = new StringContent(body.GetRawText(), Encoding.UTF8, "application/json"),
            };
        using var response = await http.SendAsync(request, ct);
        var mediaType = response.Content.Headers.ContentType?.MediaType;
        if (response.IsSuccessStatusCode && mediaType is "application/json")
        {
            return await response.Content.ReadFromJsonAsync<JsonElement>(GridQueryOptions.BodyJson, ct);
        }

        var problem = mediaType is "application/problem+json" ? await response.Content.ReadFromJsonAsync<Problem>(ct) : null;
        throw new GridRequestException(problem is { Code: not null } ? problem.ToError(response.StatusCode) : ErrorOf(response));
    }

    // An application's own middleware, or a proxy, has answered in the grid's place.
    private static RequestException ErrorOf(HttpResponseMessage response)
    {
        var status = (int)response.StatusCode;
        ErrorCode[] known = [ErrorCode.Unauthenticated, ErrorCode.Forbidden, ErrorCode.NotFound, ErrorCode.TooManyRequests];
        return new(
            Array.Find(known, code => code.Status == status) ?? ErrorCode.InternalError with { Status = status },
            $"{response.RequestMessage?.RequestUri} gave {status}, and no reply of a grid. Check the address and the sign-in.");
    }

    private sealed record Problem(string? Code, string? Detail, Dictionary<string, string[]>? Errors)
    {
        public RequestException ToError(HttpStatusCode status) => RequestException.Of(
            new((int)status, Code!),
            [.. (Errors ?? []).SelectMany(atPath => atPath.Value, (atPath, message) => new ValidationError(atPath.Key, message))],
            Detail);
    }
}
