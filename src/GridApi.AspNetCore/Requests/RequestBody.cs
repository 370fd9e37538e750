using System.Buffers;
using System.Globalization;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.AspNetCore.Requests;

internal static class RequestBody
{
    private const int UsualBytes = 4096;

    /// <summary>Reads a body that holds a query or a filter.</summary>
    public static ValueTask<Sent> ReadAsync(HttpRequest request, Limits limits) => ReadAsync(request, limits, Census.OfQuery(limits));

    /// <summary>Reads the body as JSON whatever its content type, since <c>curl -d</c> calls everything a form.</summary>
    public static ValueTask<Sent> ReadAsync(HttpRequest request, Limits limits, Census census) => new(
        Ticket.Of(request.HttpContext) is { } ticket
            ? ticket.Body ??= ParseAsync(request, limits, census)
            : ParseAsync(request, limits, census));

    /// <summary>Waits until the body is in the server's buffer, and leaves it there. False once it has more than so many bytes.</summary>
    public static async ValueTask<bool> ReceiveAsync(HttpRequest request, int mostBytes, CancellationToken ct)
    {
        while (request.HttpContext.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody is not false)
        {
            var read = await request.BodyReader.ReadAsync(ct);
            var (bytes, fits) = (read.Buffer, read.Buffer.Length <= mostBytes);
            request.BodyReader.AdvanceTo(bytes.Start, bytes.End);
            if (read.IsCompleted || !fits)
            {
                return fits;
            }
        }

        return true;
    }

    /// <summary>Refuses what the headers alone rule out.</summary>
    public static void RefuseUnreadable(HttpRequest request, Limits limits)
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
    }

    private static async Task<Sent> ParseAsync(HttpRequest request, Limits limits, Census census)
    {
        RefuseUnreadable(request, limits);

        // The buffer grows with what has arrived, so a length that is only announced takes no memory.
        var (reader, body, length) = (request.BodyReader, ArrayPool<byte>.Shared.Rent(UsualBytes), 0);
        try
        {
            for (var isWhole = false; !isWhole;)
            {
                var read = await reader.ReadAsync(request.HttpContext.RequestAborted);
                var (bytes, total) = (read.Buffer, length + read.Buffer.Length);
                if (total <= limits.BodyBytes)
                {
                    body = total <= body.Length ? body : Grow(body, length, (int)total);
                    bytes.CopyTo(body.AsSpan(length));
                }

                reader.AdvanceTo(bytes.End);
                (length, isWhole) = total <= limits.BodyBytes ? ((int)total, read.IsCompleted) : throw TooLarge(limits);
            }

            return JsonInput.Parse(body.AsMemory(0, length), Place.Root, limits, census);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(body);
        }
    }

    // The pool's sizes are powers of two.
    private static byte[] Grow(byte[] body, int length, int needed)
    {
        var larger = ArrayPool<byte>.Shared.Rent(needed);
        body.AsSpan(0, length).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(body);
        return larger;
    }

    public static RequestException TooLarge(Limits limits) => new(ErrorCode.BodyTooLarge, string.Create(
        CultureInfo.InvariantCulture,
        $"The body is larger than the limit 'bodyBytes', {limits.BodyBytes:N0} bytes. Send shorter lists or simpler areas."));
}
