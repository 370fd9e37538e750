using System.Buffers;
using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.AspNetCore.Requests;

internal static class RequestBody
{
    /// <summary>Reads a body that holds a query or a filter.</summary>
    public static ValueTask<Sent> ReadAsync(HttpRequest request, Limits limits) => ReadAsync(request, limits, Census.OfQuery(limits));

    /// <summary>Reads the body as JSON whatever its content type, since <c>curl -d</c> calls everything a form.</summary>
    public static async ValueTask<Sent> ReadAsync(HttpRequest request, Limits limits, Census census)
    {
        // The grid's limit replaces the server's, which may be lower and would drop the connection before the caller saw why.
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
        {
            serverLimit.MaxRequestBodySize = null;
        }

        if (request.Headers.ContentEncoding is [{ Length: > 0 } encoding, ..] && !Sent.SameName(encoding, "identity"))
        {
            throw new RequestException(
                ErrorCode.UnsupportedMediaType, $"The content encoding {Wording.Quote(encoding)} is not read. Send the JSON uncompressed.");
        }

        if (request.ContentLength > limits.BodyBytes)
        {
            throw TooLarge(limits);
        }

        var reader = request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            var bytes = read.Buffer;
            if (!read.IsCompleted && bytes.Length <= limits.BodyBytes)
            {
                reader.AdvanceTo(bytes.Start, bytes.End);
                continue;
            }

            try
            {
                return bytes.Length > limits.BodyBytes
                    ? throw TooLarge(limits)
                    : JsonInput.Parse(bytes.IsSingleSegment ? bytes.First : bytes.ToArray(), Place.Root, limits, census);
            }
            finally
            {
                reader.AdvanceTo(bytes.End);
            }
        }
    }

    private static RequestException TooLarge(Limits limits) => new(ErrorCode.BodyTooLarge, string.Create(
        CultureInfo.InvariantCulture,
        $"The body is larger than the limit 'bodyBytes', {limits.BodyBytes:N0} bytes. Send shorter lists or simpler areas."));
}
