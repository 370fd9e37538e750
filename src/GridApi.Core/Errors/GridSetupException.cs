namespace GridApi;

/// <summary>A wrong registration, thrown by the builder or when the application starts. The message names the fault and its cure.</summary>
public abstract class GridSetupException : Exception
{
    private protected GridSetupException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}
