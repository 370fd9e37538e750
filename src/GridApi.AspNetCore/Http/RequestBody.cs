using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.AspNetCore.Http;

/// <summary>Receives and parses a request's JSON body, within the limit <c>bodyBytes</c>.</summary>
internal static class RequestBody
{
    private const int InitialBufferBytes = 4096;

    /// <summary>Reads the body as JSON whatever its content type, since <c>curl -d</c> calls everything a form.</summary>
    public static Task<InputValue> ReadAsync(HttpRequest request, Limits limits, JsonSizeGuard size) =>
        ReadAsync(request, limits, bytes => JsonInput.Parse(bytes, InputPath.Root, limits, size));

    /// <summary>Receives the body and parses it. The result must keep no reference to the bytes.</summary>
    public static async Task<InputValue> ReadAsync(HttpRequest request, Limits limits, Func<ReadOnlyMemory<byte>, InputValue> parse)
    {
        RejectUnreadable(request, limits);

        // The buffer grows with what has arrived, so a length that is only announced takes no memory.
        var buffer = BufferPool.Rent<byte>(InitialBufferBytes);
        var length = 0;
        try
        {
            ReadResult read;
            do
            {
                read = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
                var total = length + read.Buffer.Length;
                if (total > limits.BodyBytes)
                {
                    request.BodyReader.AdvanceTo(read.Buffer.End);
                    throw TooLarge(limits);
                }

                if (total > buffer.Length)
                {
                    buffer = Grow(buffer, length, (int)total);
                }
                read.Buffer.CopyTo(buffer.AsSpan(length));
                length = (int)total;
                request.BodyReader.AdvanceTo(read.Buffer.End);
            }
            while (!read.IsCompleted);

            return parse(buffer.AsMemory(0, length));
        }
        finally
        {
            BufferPool.Return(buffer);
        }
    }

    /// <summary>
    /// Waits until the whole body is in the server's buffer, without consuming it. Returns false as soon as it exceeds <paramref
    /// name="maxBytes"/>.
    /// </summary>
    public static async ValueTask<bool> ReceiveAsync(HttpRequest request, int maxBytes, CancellationToken ct)
    {
        if (request.HttpContext.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody is false)
        {
            return true;
        }

        while (true)
        {
            var read = await request.BodyReader.ReadAsync(ct);
            var fits = read.Buffer.Length <= maxBytes;
            request.BodyReader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            if (read.IsCompleted || !fits)
            {
                return fits;
            }
        }
    }

    /// <summary>Rejects a body whose headers already show that it is compressed or too large.</summary>
    public static void RejectUnreadable(HttpRequest request, Limits limits)
    {
        // The grid's limit replaces the server's, which may be lower and would drop the connection before the caller saw why.
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
        {
            serverLimit.MaxRequestBodySize = null;
        }

        if (request.Headers.ContentEncoding is [{ Length: > 0 } encoding, ..] && !InputValue.SameName(encoding, "identity"))
        {
            throw new RequestException(
                ErrorCode.UnsupportedMediaType,
                $"The content encoding {ErrorText.Quote(encoding)} is not read. Send the JSON uncompressed.");
        }

        if (request.ContentLength > limits.BodyBytes)
        {
            throw TooLarge(limits);
        }
    }

    public static RequestException TooLarge(Limits limits) => new(ErrorCode.BodyTooLarge, string.Create(
        CultureInfo.InvariantCulture,
        $"The body is larger than the limit 'bodyBytes', {limits.BodyBytes:N0} bytes. Send shorter lists or simpler areas."));

    // The pool's sizes are powers of two, so this at least doubles the buffer.
    private static byte[] Grow(byte[] buffer, int length, int needed)
    {
        var larger = BufferPool.Rent<byte>(needed);
        buffer.AsSpan(0, length).CopyTo(larger);
        BufferPool.Return(buffer);
        return larger;
    }
}
