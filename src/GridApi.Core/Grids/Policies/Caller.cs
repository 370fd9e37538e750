using System.Text.Json;

namespace GridApi.Core.Grids.Policies;

/// <summary>The sender of a request, as the claims of its token.</summary>
/// <param name="Claims">Each claim's values, by its exact name.</param>
internal sealed record Caller(ILookup<string, JsonElement> Claims)
{
    /// <summary>Every caller of a server without <c>auth</c>.</summary>
    public static readonly Caller Anonymous = new(Array.Empty<JsonElement>().ToLookup(_ => ""));

    public ClaimNames Names { get; init; } = ClaimNames.Default;

    /// <summary>The role and claims that are passed to PostgreSQL, or null where none are.</summary>
    public DatabaseIdentity? Database { get; init; }

    /// <summary>The claim that names the user; null where there is not exactly one.</summary>
    public string? User => Find(Names.User).ToList() is [var only] && only.ToString() is { Length: > 0 } user ? user : null;

    /// <summary>Whether the caller has one of the roles. A null list requires no role.</summary>
    public bool HasAny(IReadOnlyList<string>? roles) =>
        roles is null || Names.Roles.SelectMany(Find).Any(role => roles.Contains(role.ToString()));

    /// <summary>
    /// The values of the top-level claim of that name, or else those at a dotted path such as <c>app_metadata.tenant</c>.
    /// </summary>
    public IEnumerable<JsonElement> Find(string name) => Find(member => Claims[member], name);

    // A member's own name may hold dots, as a URL or a client id does. So each dot is tried as the end of the first step, the last first.
    private static IEnumerable<JsonElement> Find(Func<string, IEnumerable<JsonElement>> valuesOf, string path)
    {
        var values = valuesOf(path);
        if (values.Any())
        {
            return values;
        }

        for (var dot = path.LastIndexOf('.'); dot > 0; dot = path.LastIndexOf('.', dot - 1))
        {
            if (valuesOf(path[..dot]).ToList() is { Count: > 0 } parents)
            {
                return Find(member => parents.SelectMany(parent => ValuesOf(parent, member)), path[(dot + 1)..]);
            }
        }

        return [];
    }

    private static JsonElement[] ValuesOf(JsonElement parent, string member)
    {
        if (parent.ValueKind is not JsonValueKind.Object || !parent.TryGetProperty(member, out var value))
        {
            return [];
        }

        return value.ValueKind is JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
    }
}
