using System.Text;
using GridApi.Postgres.Exporting;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GridApi.AspNetCore.Http;

/// <summary>A download. Its headers are set with its first chunk, so that until then an error reply can take its place.</summary>
internal sealed class FileReply(HttpResponse response, string name, ExportFormat format)
{
    // With the extension, this fits the 255 bytes of a file's name.
    private const int MaxLetters = 60;

    public ValueTask SendAsync(ReadOnlyMemory<byte> chunk, CancellationToken ct)
    {
        if (!response.HasStarted)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName($"{SafeName()}.{format.Name}");
            response.Headers.ContentDisposition = disposition.ToString();
            response.Headers.XContentTypeOptions = "nosniff";
            response.ContentType = format.MediaType;
        }

        if (HttpMethods.IsHead(response.HttpContext.Request.Method))
        {
            throw new BodyNotWantedException();
        }

        return response.Body.WriteAsync(chunk, ct);
    }

    private string SafeName() => string.Concat(
        name.EnumerateRunes().Take(MaxLetters).Select(rune => Rune.IsLetterOrDigit(rune) || rune.Value == '-' ? rune : new Rune('_')));

    /// <summary>Stops the export of a HEAD request at its first chunk, so that the other rows are not read.</summary>
    internal sealed class BodyNotWantedException : Exception;
}
