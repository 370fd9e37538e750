using GridApi.Core.Errors;

namespace GridApi.Core.Settings;

/// <summary>Formats the error of a wrong setting as one line.</summary>
internal static class SettingError
{
    public static SetupException At(InputPath path, string message) => From(RequestException.Invalid(path, message));

    /// <summary>
    /// Converts a request error. Settings are read with the same tools as requests, so their errors arrive in that form.
    /// </summary>
    public static SetupException From(RequestException error) => new(
        (error.Errors is [{ Path: "$" } whole] ? $"Settings: {whole.Message}" : $"Setting {error.Message}").ReplaceLineEndings(" "),
        error);
}
