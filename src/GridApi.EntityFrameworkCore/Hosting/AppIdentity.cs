using System.Security.Claims;
using System.Text.Json;
using GridApi.AspNetCore.Registration;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.EntityFrameworkCore.Building;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Makes the role and the claims that PostgreSQL gets for the application's user.</summary>
internal static class AppIdentity
{
    // ASP.NET Core renames these claims of a token as it reads them, while policies are written for the token's own names.
    private static readonly (string Short, string Long)[] RenamedClaims =
        [("sub", ClaimTypes.NameIdentifier), ("role", ClaimTypes.Role), ("email", ClaimTypes.Email), ("name", ClaimTypes.Name)];

    public static DatabaseIdentity Of(ClaimsPrincipal user, RowSecurityDefinition security) => new(RoleOf(user, security), ClaimsOf(user));

    private static string? RoleOf(ClaimsPrincipal user, RowSecurityDefinition security)
    {
        var allowed = security.Roles.Allowed;
        if (allowed.Count == 0)
        {
            return null;
        }

        var onlyRole = user.Identities.Any(identity => identity.IsAuthenticated) ? allowed[0] : null;
        var role = security.RoleOf is { } choose ? choose(user) : onlyRole;
        if (role is null || !allowed.Contains(role))
        {
            throw new RequestException(
                ErrorCode.Forbidden, "You have no database role that this application allows. Sign in as a user who has.");
        }

        return role;
    }

    /// <summary>The claims as a JSON object. One that the user has several times is an array.</summary>
    private static string ClaimsOf(ClaimsPrincipal user)
    {
        var claims = user.Claims.GroupBy(claim => claim.Type, BearerTokens.ValueOf, StringComparer.Ordinal)
            .ToDictionary(
                values => values.Key,
                values => values.Count() == 1 ? values.First() : JsonSerializer.SerializeToElement(values.ToList()));
        foreach (var name in RenamedClaims)
        {
            if (!claims.ContainsKey(name.Short) && claims.Remove(name.Long, out var value))
            {
                claims[name.Short] = value;
            }
        }

        return JsonSerializer.Serialize(claims);
    }
}
