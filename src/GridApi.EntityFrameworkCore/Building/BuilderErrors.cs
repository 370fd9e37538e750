using GridApi.Core.Errors;
using GridApi.Core.Grids.Contracts;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>Rewords the server's settings errors for an application, which uses the builder and has no settings file.</summary>
internal static class BuilderErrors
{
    public static Hints Hints { get; } = new()
    {
        ReadOnlyGrid = "It takes edits once the application calls Editable on it.",
        NoKey = "have the application call Key on it",
        NoTree = "have the application call Tree on the grid",
        ReservedName = (_, _) => "Hide the member, or give it another name with [JsonPropertyName].",
        NoStore = "call SaveFilters in AddGridApi",
        UnpreparedStore = reason => $"SaveFilters: {reason} Let the context's role create it, or create it for that role beforehand.",
        StreamLimit = "it takes",
        PooledEvents = "Connect the application's context directly, or through a pooler in session mode.",
    };

    /// <summary>A path whose error messages begin with these words.</summary>
    public static InputPath At(string words) => InputPath.Root.Inside(words);

    public static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (Reworded(failure) is { } error)
        {
            throw error;
        }
    }

    /// <summary>A validation failure as one line without its path in the settings, or null for any other failure.</summary>
    public static SetupException? Reworded(Exception failure) =>
        (failure is SetupException ? failure.InnerException : failure) is RequestException { Errors: [var error, ..] }
            ? new(error.Message.ReplaceLineEndings(" "), failure)
            : null;
}
