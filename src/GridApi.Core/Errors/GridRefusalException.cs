namespace GridApi;

/// <summary>
/// Thrown by an extension to reject a request. The status is 422 from an edit step or for an edited value, and otherwise 400.
/// </summary>
/// <param name="message">Is shown to the caller, so it should say what to do.</param>
/// <param name="field">In an edit step, the field whose cell is at fault.</param>
public sealed class GridRefusalException(string message, string? field = null) : Exception(message)
{
    internal string? Field { get; } = field;
}
