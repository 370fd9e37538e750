namespace GridApi.Core.Errors;

/// <summary>One fault, at a path in the request as it was sent.</summary>
internal sealed record Fault(string Path, string Message, int? Character = null)
{
    /// <summary>Whether the reader did not know an operator's name, which suggests that the filter is in another dialect.</summary>
    internal bool IsUnknownOperator { get; init; }
}

/// <summary>A refusal whose message is fit to show to the caller: it holds no SQL and no hidden name.</summary>
internal sealed class RequestException(ErrorCode code, string detail, Exception? cause = null) : Exception(detail, cause)
{
    public ErrorCode Code { get; } = code;

    public IReadOnlyList<Fault> Faults { get; private init; } = [];

    /// <summary>For an edit of a row that has changed, the JSON of that row as it is now.</summary>
    public string? Current { get; private init; }

    /// <summary>How long the caller should wait before trying again, where that is known.</summary>
    public TimeSpan? RetryAfter { get; init; }

    public static RequestException Invalid(Place place, string message) =>
        Of(ErrorCode.InvalidRequest, [new(place.ToString(), place.Locate(message), place.Character)]);

    public static RequestException UnknownOperator(Place place, string name, IEnumerable<string> known)
    {
        var message = place.Locate(Wording.Unknown("operator", name, known));
        return Of(ErrorCode.InvalidRequest, [new(place.ToString(), message, place.Character) { IsUnknownOperator = true }]);
    }

    /// <summary>The message names the limit.</summary>
    public static RequestException Limit(Place place, string message) =>
        Of(ErrorCode.LimitExceeded, [new(place.ToString(), place.Locate(message), place.Character)]);

    public static RequestException Of(ErrorCode code, IReadOnlyList<Fault> faults, string? detail = null, string? current = null) =>
        new(code, detail ?? string.Join(" ", faults.Select(fault => $"{fault.Path}: {fault.Message}")))
        {
            Faults = faults,
            Current = current,
        };
}
