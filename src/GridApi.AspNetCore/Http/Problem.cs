using System.Globalization;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace GridApi.AspNetCore.Http;

/// <summary>Sends a refusal as problem details (RFC 9457).</summary>
internal static class Problem
{
    public static async Task SendAsync(HttpResponse response, RequestException refusal)
    {
        var status = refusal.Code.Status;
        response.StatusCode = status;
        if (status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests)
        {
            var seconds = Math.Max(Math.Ceiling(refusal.RetryAfter?.TotalSeconds ?? 0), 1);
            response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        }

        using var reply = new JsonReply(response, "application/problem+json");
        var json = reply.Json;
        json.WriteStartObject();
        json.WriteString("type", "about:blank");
        json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
        json.WriteNumber("status", status);
        json.WriteString("code", refusal.Code.Name);
        json.WriteString("detail", refusal.Message);

        // Every 400 has errors, so that a client has one shape to read.
        var faults = refusal.Faults.Count == 0 && status == StatusCodes.Status400BadRequest
            ? [new(Place.Root.ToString(), refusal.Message)]
            : refusal.Faults;
        if (faults.Count > 0)
        {
            json.WriteStartObject("errors");
            foreach (var place in faults.GroupBy(fault => fault.Path))
            {
                json.WriteStartArray(place.Key);
                foreach (var fault in place)
                {
                    json.WriteStringValue(fault.Message);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        if (refusal.Current is { } row)
        {
            json.WritePropertyName("current");
            json.WriteRawValue(row, skipInputValidation: true);
        }

        json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
