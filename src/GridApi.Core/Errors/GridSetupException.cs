namespace GridApi;

/// <summary>
/// Wrong settings, thrown by <c>AddGridApi</c> or when the application starts. The message names each and says how to fix it.
/// </summary>
public abstract class GridSetupException : Exception
{
    private protected GridSetupException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}
