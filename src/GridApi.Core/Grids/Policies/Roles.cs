using GridApi.Core.Input;

namespace GridApi.Core.Grids.Policies;

/// <summary>The <c>roles</c> of a grid or a field. A caller needs one role of a list, and a null list requires no role.</summary>
internal sealed record Roles(IReadOnlyList<string>? Readers, IReadOnlyList<string>? Writers)
{
    public static readonly Roles Anyone = new(null, null);

    public IEnumerable<string> Names => [.. Readers ?? [], .. Writers ?? []];

    public static Roles Read(InputValue roles)
    {
        if (roles.IsMissing)
        {
            return Anyone;
        }

        roles.AllowOnly("read", "write");
        if (!roles.Members().Any())
        {
            throw roles.Invalid("""This restricts nobody. Name the roles, as in { "read": ["staff"] }, or remove it.""");
        }

        return new(ReadList(roles["read"]), ReadList(roles["write"]));
    }

    private static List<string>? ReadList(InputValue list) => list.IsMissing ? null : [.. list.Items().Select(ReadRole)];

    private static string ReadRole(InputValue role)
    {
        var name = role.AsString();
        if (string.IsNullOrWhiteSpace(name))
        {
            throw role.Expected("a role");
        }

        return name;
    }
}
