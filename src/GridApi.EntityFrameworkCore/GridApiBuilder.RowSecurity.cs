using System.Security.Claims;
using GridApi.Core.Input;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridApiBuilder<TContext>
{
    /// <summary>
    /// Gives each transaction the user's claims as JSON in <c>request.jwt.claims</c>, for PostgreSQL's row-level security. It keeps the
    /// connection's own role.
    /// </summary>
    public GridApiBuilder<TContext> UseRowLevelSecurity() => SetRowSecurity([], roleOf: null);

    /// <summary>Gives each transaction the user's claims, and runs it as one role. A user who is not signed in gets a 403.</summary>
    /// <param name="role">The database role, of which the connection's own must be a member.</param>
    public GridApiBuilder<TContext> UseRowLevelSecurity(string role) => SetRowSecurity([role], roleOf: null);

    /// <summary>Gives each transaction the user's claims, and runs it as the user's database role.</summary>
    /// <param name="roles">The database roles that a request may run as.</param>
    /// <param name="roleOf">Names a user's role. For null, or a role that is not listed, the request is a 403.</param>
    public GridApiBuilder<TContext> UseRowLevelSecurity(IReadOnlyList<string> roles, Func<ClaimsPrincipal, string?> roleOf)
    {
        ArgumentNullException.ThrowIfNull(roleOf);
        if (roles is not { Count: > 0 })
        {
            api.Errors.Add(new("UseRowLevelSecurity needs the database roles that a request may run as. List at least one."));
            return this;
        }

        return SetRowSecurity(roles, roleOf);
    }

    private GridApiBuilder<TContext> SetRowSecurity(IReadOnlyList<string> roles, Func<ClaimsPrincipal, string?>? roleOf) => Apply(() =>
    {
        var path = BuilderErrors.At(nameof(UseRowLevelSecurity));
        var allowed = BuilderErrors.Checked(
            () => roles.Select(role => DatabaseRoles.ReadRole(InputValue.Of(role, path))).Distinct().ToList());
        api.RowSecurity = new(new(allowed, Claim: null), roleOf);
    });
}
