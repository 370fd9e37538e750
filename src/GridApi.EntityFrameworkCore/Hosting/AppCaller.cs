using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using GridApi.AspNetCore.Store;
using GridApi.Core.Grids.Policies;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Makes a GridApi caller from the application's user. Its roles are the authorization policies that the user meets.</summary>
internal static class AppCaller
{
    private const int MaxNameLength = 200;

    // The owner name for an anonymous user. It cannot collide, since no stored user name has a control character.
    private const string AnonymousOwner = "\u0001";

    public static async ValueTask<Caller> ReadAsync(HttpContext http, ApiDefinition api, IReadOnlyList<string> roles)
    {
        var metPolicies = new HashSet<string>();
        foreach (var policy in roles.SelectMany(AccessDefinition.PoliciesOf).Distinct())
        {
            if ((await http.RequestServices.GetRequiredService<IAuthorizationService>().AuthorizeAsync(http.User, http, policy)).Succeeded)
            {
                metPolicies.Add(policy);
            }
        }

        var claims = roles.Where(role => metPolicies.IsSupersetOf(AccessDefinition.PoliciesOf(role)))
            .Select(role => (Name: "role", Value: role))
            .Append((Name: "sub", Value: OwnerOf(http, api)));
        return new(claims.ToLookup(claim => claim.Name, claim => JsonSerializer.SerializeToElement(claim.Value)))
        {
            Database = api.RowSecurity is { } security ? AppIdentity.Of(http.User, security) : null,
        };
    }

    /// <summary>The name under which the caller's saved filters are stored, prefixed with the tenant if there is one.</summary>
    private static string OwnerOf(HttpContext http, ApiDefinition api)
    {
        var user = http.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? http.User.FindFirstValue("sub") ?? http.User.Identity?.Name;
        var name = string.IsNullOrEmpty(user) ? AnonymousOwner : Storable(user);
        return api.TenantOf is null ? name : Storable(api.TenantOf(http) ?? "") + FilterStore.TenantEnd + name;
    }

    private static string Storable(string name) => name.Length <= MaxNameLength && !name.Any(char.IsControl)
        ? name
        : Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(name)));
}
