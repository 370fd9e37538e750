using System.Globalization;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Http;

/// <summary>
/// A position in the primary's write-ahead log. It has a fixed width, so that a client can find the latest by comparing text.
/// </summary>
internal static class PositionToken
{
    public const string Header = "GridApi-Position";

    public static string? Format(long? position) => position?.ToString("x16", CultureInfo.InvariantCulture);

    public static long Read(HttpRequest request) => request.Headers[Header].ToString() switch
    {
        "" => 0,
        { Length: 16 } text when long.TryParse(text, NumberStyles.AllowHexSpecifier, null, out var position) && position >= 0 => position,
        _ => throw RequestException.Invalid(
            InputPath.Root, $"The header {Header} is not a position. Send it as a reply gave it, or omit it."),
    };
}
