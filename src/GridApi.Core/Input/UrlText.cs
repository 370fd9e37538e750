using GridApi.Core.Errors;

namespace GridApi.Core.Input;

/// <summary>Checks text from a URL, which does not pass through the checks of <see cref="JsonInput"/>.</summary>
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
