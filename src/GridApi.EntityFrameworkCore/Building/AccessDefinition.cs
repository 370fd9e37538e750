using GridApi.Core.Grids.Policies;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>
/// Who may read and write a grid or a field. Each set of authorization policies that must all be met becomes one role, named after them.
/// </summary>
internal sealed class AccessDefinition
{
    private const char Separator = '\n';

    public List<string> ToRead { get; } = [];

    public List<string> ToWrite { get; } = [];

    public bool? IsEditable { get; set; }

    public static Roles RolesOf(IReadOnlyList<AccessDefinition> definitions) =>
        new(RoleOf(definitions.SelectMany(access => access.ToRead)), RoleOf(definitions.SelectMany(access => access.ToWrite)));

    public static string[] PoliciesOf(string role) => role.Split(Separator);

    public void RequireToRead(string policy)
    {
        ArgumentException.ThrowIfNullOrEmpty(policy);
        ToRead.Add(policy);
    }

    public void AllowWrites(string? policy)
    {
        IsEditable = true;
        ToWrite.AddRange(policy is null ? [] : [policy]);
    }

    private static string[]? RoleOf(IEnumerable<string> policies) =>
        policies.Distinct().ToList() is [_, ..] distinct ? [string.Join(Separator, distinct)] : null;
}
