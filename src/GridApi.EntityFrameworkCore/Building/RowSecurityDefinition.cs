using System.Security.Claims;
using GridApi.Core.Settings;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>How the application's user is handed to PostgreSQL.</summary>
/// <param name="Roles">The roles that a request may run as.</param>
/// <param name="RoleOf">Chooses among them. Null where there is at most one.</param>
internal sealed record RowSecurityDefinition(DatabaseRoles Roles, Func<ClaimsPrincipal, string?>? RoleOf);
