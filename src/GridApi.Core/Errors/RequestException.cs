namespace GridApi.Core.Errors;

/// <summary>One error in a request, with its path in the input.</summary>
internal sealed record ValidationError(string Path, string Message, int? Character = null)
{
    /// <summary>Whether the reader did not know an operator's name, which suggests that the filter is in another dialect.</summary>
    internal bool IsUnknownOperator { get; init; }
}

/// <summary>Rejects a request. The message is safe to show to the caller: it holds no SQL and no hidden name.</summary>
internal sealed class RequestException(ErrorCode code, string detail, Exception? cause = null) : Exception(detail, cause)
{
    public ErrorCode Code { get; } = code;

    public IReadOnlyList<ValidationError> Errors { get; private init; } = [];

    /// <summary>For an edit of a row that has changed, the JSON of that row as it is now.</summary>
    public string? Current { get; private init; }

    /// <summary>For a bulk edit that expected another number of rows, how many match now.</summary>
    public long? Count { get; init; }

    /// <summary>How long the caller should wait before trying again, where that is known.</summary>
    public TimeSpan? RetryAfter { get; init; }

    public static RequestException Invalid(InputPath path, string message) =>
        Of(ErrorCode.InvalidRequest, [new(path.ToString(), path.Locate(message), path.Character)]);

    public static RequestException UnknownOperator(InputPath path, string name, IEnumerable<string> known)
    {
        var message = path.Locate(ErrorText.Unknown("operator", name, known));
        return Of(ErrorCode.InvalidRequest, [new(path.ToString(), message, path.Character) { IsUnknownOperator = true }]);
    }

    /// <summary>An error for a limit that was exceeded. The message should name the limit.</summary>
    public static RequestException Limit(InputPath path, string message) =>
        Of(ErrorCode.LimitExceeded, [new(path.ToString(), path.Locate(message), path.Character)]);

    public static RequestException Of(
        ErrorCode code, IReadOnlyList<ValidationError> errors, string? detail = null, string? current = null) =>
        new(code, detail ?? string.Join(" ", errors.Select(error => $"{error.Path}: {error.Message}")))
        {
            Errors = errors,
            Current = current,
        };
}
