namespace GridApi.Core.Errors;

/// <summary>A fault that stops the start. The message is one line that names the setting and the cure.</summary>
internal sealed class SetupException(string message, Exception? cause = null) : Exception(message, cause);
