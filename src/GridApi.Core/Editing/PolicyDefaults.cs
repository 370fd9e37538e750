using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>
/// Fills in a new row's cells that the row policy fixes to one value, such as a tenant's id. The stored row is still checked against
/// the policy.
/// </summary>
internal static class PolicyDefaults
{
    /// <summary>Marks the fields that the policy fills as not required, since a caller need not send them.</summary>
    public static GridEditing? MakeOptional(GridEditing? editing, Grid grid) => editing is null ? null : editing with
    {
        Fields = editing.Fields.ToDictionary(
            field => field.Key,
            field => Fills(grid, grid.Fields.Find(field.Key)!, editing) ? field.Value with { IsRequired = false } : field.Value),
    };

    public static bool Fills(Grid grid, Field field, GridEditing editing) =>
        grid.Policy?.FixedCells(editing.Table).Any(cell => cell.Field.Column == field.Column) is true;

    /// <summary>
    /// Adds the policy's cells to an insert. Their values come from the settings, so roles and validation rules do not apply. Their
    /// errors are reported at the row, so that none names a hidden field.
    /// </summary>
    public static RowWrite Fill(RowWrite write, Grid grid)
    {
        if (write.Change.Action is not ChangeAction.Insert || grid.Policy is not { } policy)
        {
            return write;
        }

        var filled = policy.FixedCells(grid.Editing!.Table)
            .ExceptBy(write.Cells.Select(cell => cell.Field.Column), cell => cell.Field.Column)
            .Select(cell => new Assignment(cell.Field, cell.Value with { Type = cell.Field.Type, Origin = write.Change.Path }));
        return write with { Cells = [.. write.Cells, .. filled] };
    }
}
