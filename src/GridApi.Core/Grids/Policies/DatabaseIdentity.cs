using System.Security.Cryptography;
using System.Text;

namespace GridApi.Core.Grids.Policies;

/// <summary>The database role and the claims (as JSON) that each of a caller's transactions sets, for row-level security.</summary>
/// <param name="Role">The role to run as, or null to keep the connection's own.</param>
/// <param name="Claims">A JSON object, for the setting <c>request.jwt.claims</c>.</param>
internal sealed record DatabaseIdentity(string? Role, string Claims)
{
    /// <summary>
    /// A digest of the role and the claims. A policy may read any claim, so only equal digests may share a cached result.
    /// </summary>
    public string Digest() => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{Role}\0{Claims}")));

    /// <summary>A role without a user, for reading the catalog as that role.</summary>
    public static DatabaseIdentity OfRole(string? role) => new(role, "{}");
}
