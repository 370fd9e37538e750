using GridApi.Core.Editing;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Clients.Mui;

/// <summary>Reads the parameters of a MUI data source's <c>updateRow</c>: two whole rows, whose difference is the edit.</summary>
internal static class MuiUpdateReader
{
    public static Change Read(InputValue body, Grid grid, DateTimeZone zone, ExpectedVersions? versions)
    {
        var (updated, previous) = (body["updatedRow"], body["previousRow"]);
        if (!updated.IsObject || !(previous.IsObject || previous.IsNull))
        {
            throw (updated.IsObject ? previous : updated).Expected("a row, an object");
        }

        var key = KeyOf(body["rowId"], previous, updated, grid);
        versions = ChangeReader.ReadVersion(previous[RowMembers.Version])
            ?? ChangeReader.ReadVersion(updated[RowMembers.Version]) ?? versions;
        var target = ChangeReader.Delete(key, versions, grid);
        if ((updated["_action"].IsNull ? body["_action"] : updated["_action"]) is { IsNull: false } action)
        {
            action.AsChoice("action", "delete");
            return target;
        }

        // One lookup for each member would take quadratic time in a row with very many.
        var before = (previous.IsNull ? [] : previous.Members()).DistinctBy(member => member.Name).ToDictionary();
        var edited = updated.Members()
            .Where(member => IsEdit(member.Name, member.Value, before.GetValueOrDefault(member.Name), grid, zone));
        return target with { Action = ChangeAction.Update, Cells = ChangeReader.ReadCells(edited, grid), Path = updated.Path };
    }

    // An application's getRowId may give anything, so the row's own key comes first.
    private static InputValue KeyOf(InputValue rowId, InputValue previous, InputValue updated, Grid grid)
    {
        var row = previous.IsNull && rowId.IsNull ? updated : previous;
        var parts = grid.Key.Select(field => row[field.Name]).ToList();
        return parts.Exists(part => part.IsMissing) ? rowId : parts is [var only] ? only : InputValue.ListOf(parts, row.Path);
    }

    // A member that is no field may be the application's own. That matters only if it was edited.
    private static bool IsEdit(string name, InputValue value, InputValue before, Grid grid, DateTimeZone zone) =>
        grid.Fields.Find(name) is { } field
            ? before.IsMissing || !CellEquality.AreSameInBrowser(value, before, field.Type, zone)
            : !name.StartsWith('_') && !CellEquality.AreSameJson(value, before);
}
