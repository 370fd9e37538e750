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
    public static GridEditing? Restrict(GridEditing? unrestricted, Grid readable, Caller caller)
    {
        var mayWrite = caller.HasAny(readable.Roles.Writers);
        return unrestricted is null ? null : unrestricted with
        {
            LacksRole = !mayWrite,
            FieldsLackingRole = [.. unrestricted.Fields.Where(field => !caller.HasAny(field.Value.Writers)).Select(field => field.Key)],
            Table = unrestricted.Table with { CanDelete = mayWrite && unrestricted.CanDelete },
            Fields = unrestricted.Fields
                .Where(field => mayWrite && caller.HasAny(field.Value.Writers) && readable.Fields.Names.Contains(field.Key))
                .ToDictionary(),
        };
    }
}
