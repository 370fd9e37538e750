using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;

namespace GridApi.Core.Access;

/// <summary>
/// Removes from a grid's editing rules all that a caller may not write, including the fields that the caller cannot read.
/// </summary>
internal static class WriteRoles
{
    /// <summary>
    /// What the caller may edit. It starts from the unrestricted grid, so that <c>editableWhen</c> means the same for every caller.
    /// </summary>
    public static GridEditing? Restrict(GridEditing? whole, Grid readable, Caller caller)
    {
        var mayWrite = caller.HasAny(readable.Roles.Writers);
        return whole is null ? null : whole with
        {
            LacksRole = !mayWrite,
            FieldsLackingRole = [.. whole.Fields.Where(field => !caller.HasAny(field.Value.Writers)).Select(field => field.Key)],
            Table = whole.Table with { CanDelete = mayWrite && whole.CanDelete },
            Fields = whole.Fields
                .Where(field => mayWrite && caller.HasAny(field.Value.Writers) && readable.Fields.Names.Contains(field.Key))
                .ToDictionary(),
        };
    }
}
