using System.Text.Json;

namespace GridApi.Core.Grids.Policies;

/// <summary>Who sent a request, as its token says.</summary>
/// <param name="Claims">Each claim's values, by its exact name.</param>
internal sealed record Caller(ILookup<string, JsonElement> Claims)
{
    /// <summary>Every caller of a server without <c>auth</c>.</summary>
    public static readonly Caller Anonymous = new(Array.Empty<JsonElement>().ToLookup(_ => ""));

    /// <summary>The <c>sub</c> claim; null where there is not exactly one.</summary>
    public string? User => Claims["sub"].ToList() is [var only] && only.ToString() is { Length: > 0 } user ? user : null;

    /// <summary>Whether the caller has one of the roles. A null list requires no role.</summary>
    public bool HasAny(IReadOnlyList<string>? roles) =>
        roles is null || Claims["role"].Concat(Claims["roles"]).Any(role => roles.Contains(role.ToString()));
}
