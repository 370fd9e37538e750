using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Postgres.Importing.Files;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Http;

/// <summary>Receives a file into a temporary one, so that no transaction waits for a slow sender and memory stays bounded.</summary>
internal static class Upload
{
    private const int MaxBytesInMemory = 256 * 1024;

    /// <summary>
    /// The format that the content type names. Plain text and forms are rejected against CSRF, since another site's page can post those
    /// without a CORS preflight.
    /// </summary>
    public static ImportFormat FormatOf(HttpRequest request)
    {
        var mediaType = request.GetTypedHeaders().ContentType?.MediaType.Value ?? "";
        return ImportFormat.All.FirstOrDefault(format => format.MediaTypes.Contains(mediaType, StringComparer.OrdinalIgnoreCase))
            ?? throw new RequestException(
                ErrorCode.UnsupportedMediaType,
                "Send the file itself as the body, with its Content-Type: "
                + $"{ErrorText.List([.. ImportFormat.All.Select(format => format.MediaTypes[0])])}.");
    }

    public static string? CharsetOf(HttpRequest request) => request.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"');

    /// <summary>The whole body, in a stream that is disposed with the response.</summary>
    public static async Task<Stream> ReceiveAsync(HttpRequest request, Limits limits)
    {
        if (request.ContentLength > limits.ImportBytes)
        {
            throw ImportFile.TooLarge(limits);
        }

        RequestBody.RejectUnreadable(request, limits with { BodyBytes = limits.ImportBytes });
        Stream file = request.ContentLength <= MaxBytesInMemory ? new MemoryStream() : CreateTemporaryFile();
        request.HttpContext.Response.RegisterForDisposeAsync(file);

        var aborted = request.HttpContext.RequestAborted;
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        var buffer = new byte[64 * 1024];
        try
        {
            stall.CancelAfter(limits.Timeout());
            while (await request.Body.ReadAsync(buffer, stall.Token) is > 0 and var length)
            {
                if (file.Position + length > limits.ImportBytes)
                {
                    throw ImportFile.TooLarge(limits);
                }

                await file.WriteAsync(buffer.AsMemory(0, length), aborted);
                stall.CancelAfter(limits.Timeout());
            }
        }
        catch (OperationCanceledException cause) when (!aborted.IsCancellationRequested)
        {
            throw new BadHttpRequestException("The body stopped arriving.", cause);
        }

        return file;
    }

    private static FileStream CreateTemporaryFile()
    {
        // This creates a file that only its owner can read.
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 64 * 1024, options);
        if (!OperatingSystem.IsWindows())
        {
            // An open file needs no name, and without one even a server that is killed leaves nothing behind.
            File.Delete(path);
        }

        return file;
    }
}
