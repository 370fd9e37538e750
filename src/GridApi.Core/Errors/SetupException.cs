namespace GridApi.Core.Errors;

/// <summary>A configuration error that stops startup. The message is one line that names the setting and how to fix it.</summary>
internal sealed class SetupException(string message, Exception? cause = null) : GridSetupException(message, cause)
{
    /// <summary>The message of each error, where several were found together.</summary>
    public IReadOnlyList<string> Messages { get; private init; } = [message];

    /// <summary>Combines one or more errors. The cause is that of the first, which holds that error's path.</summary>
    public static SetupException Of(IReadOnlyList<SetupException> errors)
    {
        List<string> messages = [.. errors.SelectMany(error => error.Messages)];
        return new(string.Join(' ', messages), errors[0].InnerException) { Messages = messages };
    }
}
