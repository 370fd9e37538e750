using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.Core.Editing;

/// <summary>The errors that the edit readers, the edit service and the row stores share.</summary>
internal static class EditErrors
{
    public const string CannotHold = "The field cannot hold this value.";

    public static RequestException At(ErrorCode code, InputPath path, string message) =>
        RequestException.Of(code, [new(path.ToString(), message)], detail: path == InputPath.Root ? message : null);

    public static GridEditing RequireEditable(Grid grid)
    {
        if (grid.Editing is not { } editing)
        {
            throw new RequestException(
                ErrorCode.Forbidden, $"The grid {ErrorText.Quote(grid.Name)} is read-only. {grid.Extensions.Hints.ReadOnlyGrid}");
        }

        if (editing.LacksRole)
        {
            throw new RequestException(
                ErrorCode.Forbidden, $"No role of yours may write to the grid {ErrorText.Quote(grid.Name)}. Ask for one that may.");
        }

        return editing;
    }

    public static RequestException NoRow(Grid grid, InputKey key) =>
        At(ErrorCode.NotFound, key.Path, $"The grid {ErrorText.Quote(grid.Name)} has no row with the key {ErrorText.Quote(key.Text)}.");

    public static RequestException Declined(InputPath path) => At(ErrorCode.Forbidden, path, "The database declined to make this change.");

    public static RequestException Contended(Exception cause) =>
        new(ErrorCode.Conflict, "Someone else was changing the same rows, and nothing was saved. Try again.", cause);

    public static RequestException NotUnique(InputPath path) =>
        At(ErrorCode.Conflict, path, "Several rows have this key, so none can be edited by it.");

    public static RequestException NotVisible(Change change) =>
        At(ErrorCode.Forbidden, change.Path, "The row would not be one that you may see, so nothing was saved.");

    public static RequestException Stale(InputPath path, StoredRow current, bool withId) => RequestException.Of(
        ErrorCode.Conflict,
        [new(path.ToString(), "The row has changed since it was read. Look at it as it is now, and edit it again.")],
        current: StoredRow.ToJson(json => current.Write(json, withId)));
}
