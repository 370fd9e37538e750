using System.Buffers;
using System.Text;
using System.Text.Unicode;
using GridApi.Core.Errors;

namespace GridApi.Postgres.Importing.Files;

/// <summary>Finds a text file's encoding: by its byte order mark, by its charset, as valid UTF-8, or else as Windows-1252.</summary>
internal static class TextEncodings
{
    private const int Windows1252 = 1252;

    /// <summary>The encoding, which throws on invalid bytes. The stream is left after any byte order mark.</summary>
    public static Encoding Detect(ImportFile file, ImportColumns columns)
    {
        var start = file.Peek(4);
        if (start is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            throw new RequestException(
                ErrorCode.UnsupportedMediaType,
                $"This is a workbook or an archive, not text. Send an .xlsx file as {ImportFormat.Xlsx.MediaTypes[0]}.");
        }

        var encoding = start switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
            [0xEF, 0xBB, 0xBF, ..] => FromBytes(file.Content, columns),
            _ => FromCharset(file.Charset) ?? FromBytes(file.Content, columns),
        };
        file.Content.Position = start.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        return encoding;
    }

    // Many clients claim utf-8 for whatever they send, so that charset is treated as unknown.
    private static Encoding? FromCharset(string? name)
    {
        if (name is null || name.ToLowerInvariant() is "utf-8" or "utf8" or "us-ascii")
        {
            return null;
        }

        // As in browsers, Latin-1 stands for its superset.
        name = name.ToLowerInvariant() is "iso-8859-1" or "latin1" ? "windows-1252" : name;
        return CodePagesEncodingProvider.Instance.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
            ?? throw new RequestException(
                ErrorCode.UnsupportedMediaType, $"The file is not read in the charset {ErrorText.Quote(name)}. Save it as UTF-8.");
    }

    private static Encoding FromBytes(Stream content, ImportColumns columns)
    {
        var bytes = new byte[32 * 1024];
        var chars = new char[bytes.Length];
        var line = 1;
        var hasUtf8Letters = false;
        var isLast = false;
        while (!isLast)
        {
            var length = content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            isLast = length < bytes.Length;
            var status = Utf8.ToUtf16(
                bytes.AsSpan(0, length), chars, out var read, out var written, replaceInvalidSequences: false, isLast);
            line += bytes.AsSpan(0, read).Count((byte)'\n');
            hasUtf8Letters |= written < read;
            if (status is OperationStatus.InvalidData)
            {
                return Legacy(hasUtf8Letters, line, columns);
            }

            // A character may be split at the end of the buffer.
            content.Position -= length - read;
        }

        return new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);
    }

    private static Encoding Legacy(bool hasUtf8Letters, int line, ImportColumns columns)
    {
        if (hasUtf8Letters)
        {
            throw ImportErrors.Unreadable(line, "The file starts as UTF-8, but this line is in another encoding. Save all of it as UTF-8.");
        }

        columns.Warn("The file is not UTF-8, so it was read as Windows-1252. If its letters look wrong, send its charset in Content-Type.");
        return CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;
    }
}
