using System.Globalization;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace GridApi.AspNetCore.Http;

/// <summary>Sends an error as problem details (RFC 9457).</summary>
internal static class Problem
{
    public static async Task SendAsync(HttpResponse response, RequestException rejection)
    {
        var status = rejection.Code.Status;
        response.StatusCode = status;
        if (status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests)
        {
            var seconds = Math.Max(Math.Ceiling(rejection.RetryAfter?.TotalSeconds ?? 0), 1);
            response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        }

        using var reply = new JsonReply(response, "application/problem+json");
        var json = reply.Json;
        json.WriteStartObject();
        json.WriteString("type", "about:blank");
        json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
        json.WriteNumber("status", status);
        json.WriteString("code", rejection.Code.Name);
        json.WriteString("detail", rejection.Message);

        // Every 400 has errors, so that a client has one shape to read.
        var errors = rejection.Errors.Count == 0 && status == StatusCodes.Status400BadRequest
            ? [new(InputPath.Root.ToString(), rejection.Message)]
            : rejection.Errors;
        if (errors.Count > 0)
        {
            json.WriteStartObject("errors");
            foreach (var atPath in errors.GroupBy(error => error.Path))
            {
                json.WriteStartArray(atPath.Key);
                foreach (var error in atPath)
                {
                    json.WriteStringValue(error.Message);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        if (rejection.Count is { } count)
        {
            json.WriteNumber("count", count);
        }

        if (rejection.Current is { } row)
        {
            json.WritePropertyName("current");
            json.WriteRawValue(row, skipInputValidation: true);
        }

        json.WriteEndObject();
        await reply.CompleteAsync();
    }
}
