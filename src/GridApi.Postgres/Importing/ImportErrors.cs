using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Postgres.Importing.Files;

namespace GridApi.Postgres.Importing;

/// <summary>Collects the errors in a file's rows, so that one reply lists many.</summary>
internal sealed class ImportErrors
{
    public const int MaxListed = 100;

    private static readonly InputPath Lines = InputPath.Root["line"];

    private readonly List<(int Line, ErrorCode Code, ValidationError Error)> errors = [];

    public bool HasAny => errors.Count > 0;

    public bool IsFull => errors.Count >= MaxListed;

    public static InputPath PathOf(int line) => Lines[line];

    /// <summary>An error after which the rest of the file cannot be read.</summary>
    public static RequestException Unreadable(int line, string message) => EditErrors.At(ErrorCode.InvalidRow, PathOf(line), message);

    /// <summary>Whether an error is about one row, so that the other rows are still worth checking.</summary>
    public static bool IsAboutRow(RequestException error) => error.Errors.Count > 0 && error.Code.Status < 500;

    public void Add(RowLocation location, InputPath path, string message) =>
        Add(location, ErrorCode.InvalidRow, new ValidationError(path.ToString(), message));

    public void Add(RowLocation location, RequestException error)
    {
        var code = error.Code == ErrorCode.Forbidden || error.Code == ErrorCode.Conflict ? error.Code : ErrorCode.InvalidRow;
        foreach (var rowError in error.Errors)
        {
            Add(location, code, rowError);
        }
    }

    public void Add(RowLocation location, ErrorCode code, ValidationError error)
    {
        // GeoJSON often has all of its features on one line.
        var message = location.Feature is { } number ? FormattableString.Invariant($"Feature {number}: {error.Message}") : error.Message;
        errors.Add((location.Line, code, error with { Message = message }));
    }

    /// <summary>Throws the errors, if there are any. Where they are all of one kind, the status is that of a single edit.</summary>
    public void ThrowIfAny()
    {
        if (!HasAny)
        {
            return;
        }

        var listed = errors.OrderBy(entry => entry.Line).Select(entry => entry.Error).Take(MaxListed).ToList();
        var code = errors.TrueForAll(entry => entry.Code == errors[0].Code) ? errors[0].Code : ErrorCode.InvalidRow;
        var more = listed.Count > 1 ? FormattableString.Invariant($" 'errors' lists {listed.Count - 1} more.") : "";
        throw RequestException.Of(code, listed, $"Nothing was saved. {listed[0].Path}: {listed[0].Message}{more}");
    }
}
