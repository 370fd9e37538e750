using System.Security.Claims;
using GridApi.Core.Settings;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>The database roles that requests may run as, and the function that picks one for a user.</summary>
/// <param name="Roles">The roles that a request may run as.</param>
/// <param name="RoleOf">Chooses among them. Null where there is at most one.</param>
internal sealed record RowSecurityDefinition(DatabaseRoles Roles, Func<ClaimsPrincipal, string?>? RoleOf);
