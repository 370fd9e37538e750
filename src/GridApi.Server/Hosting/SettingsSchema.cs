using GridApi.Core.Errors;

namespace GridApi.Server.Hosting;

/// <summary>The JSON Schema of grids.json, which is installed beside the program.</summary>
internal static class SettingsSchema
{
    public const string FileName = "grids.schema.json";

    private static readonly string Installed = Path.Combine(AppContext.BaseDirectory, FileName);

    // Setting the path escapes a # or a % in a folder's name, which parsing it would not.
    public static string InstalledUrl => new UriBuilder(Uri.UriSchemeFile, "") { Path = Installed.Replace("%", "%25") }.Uri.AbsoluteUri;

    /// <summary>Copies the schema to a folder, and returns the <c>$schema</c> value that refers to the copy from there.</summary>
    public static string CopyTo(string folder)
    {
        try
        {
            File.WriteAllBytes(Path.Combine(folder, FileName), File.ReadAllBytes(Installed));
            return $"./{FileName}";
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new SetupException($"--copy-schema: {cause.Message} Run it in a folder that you can write to.", cause);
        }
    }
}
