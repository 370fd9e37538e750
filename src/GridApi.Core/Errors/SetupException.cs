namespace GridApi.Core.Errors;

/// <summary>A fault that stops the start. The message is one line that names the setting and the cure.</summary>
internal sealed class SetupException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The message of each fault, where several were found together.</summary>
    public IReadOnlyList<string> Messages { get; private init; } = [message];

    /// <summary>One exception for one or more faults. Its cause is that of the first, which holds that fault's path.</summary>
    public static SetupException Of(IReadOnlyList<SetupException> faults)
    {
        List<string> messages = [.. faults.SelectMany(error => error.Messages)];
        return new(string.Join(' ', messages), faults[0].InnerException) { Messages = messages };
    }
}
