using GridApi.Core.Errors;

namespace GridApi.Core.Settings;

/// <summary>Words a wrong setting as one line.</summary>
internal static class SettingFault
{
    public static SetupException At(Place place, string message) => From(RequestException.Invalid(place, message));

    /// <summary>Settings are read with the same tools as requests, so their faults arrive in that form.</summary>
    public static SetupException From(RequestException fault) => new(
        (fault.Faults is [{ Path: "$" } whole] ? $"Settings: {whole.Message}" : $"Setting {fault.Message}").ReplaceLineEndings(" "),
        fault);
}
