namespace GridApi.Core.Grids.Policies;

/// <summary>Which claims hold a caller's name and roles. Each identity provider has its own.</summary>
internal sealed record ClaimNames(string User, IReadOnlyList<string> Roles)
{
    public static readonly ClaimNames Default = new("sub", ["role", "roles"]);
}
