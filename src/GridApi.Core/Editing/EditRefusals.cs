using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.Core.Editing;

/// <summary>The refusals that readers, the service and stores share.</summary>
internal static class EditRefusals
{
    public const string CannotHold = "The field cannot hold this value.";

    public static RequestException At(ErrorCode code, Place place, string message) =>
        RequestException.Of(code, [new(place.ToString(), message)], detail: place == Place.Root ? message : null);

    public static GridEditing RequireEditable(Grid grid) => grid.Editing is { LacksRole: false } editing
        ? editing
        : throw new RequestException(ErrorCode.Forbidden, grid.Editing is null
            ? $"The grid {Wording.Quote(grid.Name)} is read-only. {grid.Extensions.Cures.ReadOnlyGrid}"
            : $"No role of yours may write to the grid {Wording.Quote(grid.Name)}. Ask for one that may.");

    public static RequestException NoRow(Grid grid, SentKey key) =>
        At(ErrorCode.NotFound, key.Place, $"The grid {Wording.Quote(grid.Name)} has no row with the key {Wording.Quote(key.Text)}.");

    public static RequestException Declined(Place place) => At(ErrorCode.Forbidden, place, "The database declined to make this change.");

    public static RequestException NotUnique(Place place) =>
        At(ErrorCode.Conflict, place, "Several rows have this key, so none can be edited by it.");

    public static RequestException OutOfSight(Change change) =>
        At(ErrorCode.Forbidden, change.Place, "The row would not be one that you may see, so nothing was saved.");

    public static RequestException Stale(Place place, StoredRow current, bool withId) => RequestException.Of(
        ErrorCode.Conflict,
        [new(place.ToString(), "The row has changed since it was read. Look at it as it is now, and edit it again.")],
        current: StoredRow.Spell(json => current.Write(json, withId)));
}
