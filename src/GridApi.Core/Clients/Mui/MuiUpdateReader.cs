using GridApi.Core.Dialects.Columns;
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
        var updated = body["updatedRow"];
        var previous = body["previousRow"];
        if (!updated.IsObject)
        {
            throw updated.Expected("a row, an object");
        }

        if (!previous.IsObject && !previous.IsNull)
        {
            throw previous.Expected("a row, an object");
        }

        var key = KeyOf(body["rowId"], previous, updated, grid);
        versions = ChangeReader.ReadVersion(previous[RowMembers.Version])
            ?? ChangeReader.ReadVersion(updated[RowMembers.Version]) ?? versions;
        var target = ChangeReader.Delete(key, versions, grid);
        var action = updated["_action"].IsNull ? body["_action"] : updated["_action"];
        if (!action.IsNull)
        {
            action.AsChoice("action", "delete");
            return target;
        }

        // A dictionary, because searching the row for each member would take quadratic time in a row with very many.
        var before = (previous.IsNull ? [] : previous.Members()).DistinctBy(member => member.Name).ToDictionary();
        var edited = updated.Members()
            .Select(member => (member.Name, Value: ClearedAsNull(member.Value, grid.Fields.Find(member.Name))))
            .Where(member => IsEdit(member.Name, member.Value, before.GetValueOrDefault(member.Name), grid, zone));
        return target with { Action = ChangeAction.Update, Cells = ChangeReader.ReadCells(edited, grid), Path = updated.Path };
    }

    // The grid clears a text input to "", which is no value of these types.
    private static InputValue ClearedAsNull(InputValue value, Field? field)
    {
        var hasNoEmptyValue = field?.Type is { IsNumber: true }
            or { Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz or FieldType.Time or FieldType.Uuid };
        return hasNoEmptyValue && ClientColumn.IsUnfilled(value) ? InputValue.Of<string?>(null, value.Path) : value;
    }

    // An application's getRowId may give anything, so the row's key fields are preferred to rowId.
    private static InputValue KeyOf(InputValue rowId, InputValue previous, InputValue updated, Grid grid)
    {
        var row = previous.IsNull && rowId.IsNull ? updated : previous;
        var parts = grid.Key.Select(field => row[field.Name]).ToList();
        if (parts.Exists(part => part.IsMissing))
        {
            return rowId;
        }

        return parts is [var only] ? only : InputValue.ListOf(parts, row.Path);
    }

    // A member that is not a field may be the application's own, so it is an error only if it was edited.
    private static bool IsEdit(string name, InputValue value, InputValue before, Grid grid, DateTimeZone zone) =>
        grid.Fields.Find(name) is { } field
            ? before.IsMissing || !CellEquality.AreSameInBrowser(value, before, field.Type, zone)
            : !name.StartsWith('_') && !CellEquality.AreSameJson(value, before);
}
