using System.Text;
using GridApi.Core.Errors;

namespace GridApi.Server.Commands;

/// <summary>Reads grids.json as editors and shells save it: Windows PowerShell, for one, redirects to UTF-16.</summary>
internal static class SettingsFile
{
    public static async Task<string> ReadAsync(string path, CancellationToken cancellation)
    {
        try
        {
            var bytes = await File.ReadAllBytesAsync(path, cancellation);
            var text = EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF');
            // A failed `gridapi init > grids.json` leaves an empty file, which must not be taken as "serve every table".
            if (string.IsNullOrWhiteSpace(text))
                throw new SetupException($"--config: {path} is empty. Fill it with: gridapi init > {path}");
            return text;
        }
        catch (DecoderFallbackException cause)
        {
            throw new SetupException($"--config: {path} is neither UTF-8 nor UTF-16. Save it as UTF-8.", cause);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var problem = Directory.Exists(path) ? "is a directory" : File.Exists(path) ? "cannot be read" : "does not exist";
            throw new SetupException($"--config: \"{path}\" {problem}. Name a readable settings file; gridapi init prints one.", cause);
        }
    }

    /// <summary>Settings start with an ASCII character, so a zero byte gives UTF-16 away where there is no byte order mark.</summary>
    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
        _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
    };
}
