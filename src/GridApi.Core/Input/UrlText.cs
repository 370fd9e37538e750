using GridApi.Core.Errors;

namespace GridApi.Core.Input;

/// <summary>Text from a URL, which the scan of a JSON body has not seen.</summary>
internal static class UrlText
{
    public static void RejectNul(string text, InputPath path)
    {
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw RequestException.Invalid(path, "PostgreSQL cannot hold the character NUL (%00). Remove it.");
        }
    }
}
