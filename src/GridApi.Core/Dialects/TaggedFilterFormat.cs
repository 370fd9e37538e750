using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>
/// The canonical filter with a tag on each node: <c>{"type": "and", "args": […]}</c> or <c>{"type": "area_filter", "area": …}</c>.
/// Clients that are generated from a schema send the payloads that they do not use as null.
/// </summary>
internal static class TaggedFilterFormat
{
    private const string LeafSuffix = "_filter";

    public static bool Matches(InputValue node, Grid grid) =>
        node["type"].IsString && (!grid.NamedLeaves.ContainsKey("type") || node.Members().Skip(1).Any());

    /// <summary>Converts a tagged node to the one member that it has in the plain canonical form.</summary>
    public static (string Name, InputValue Value) Untag(InputValue node, Grid grid)
    {
        string[] leaves = ["area", "search", "saved", .. grid.NamedLeaves.Keys];
        var type = node["type"];
        var tag = type.AsString().Trim().ToLowerInvariant();
        var stem = tag.EndsWith(LeafSuffix, StringComparison.Ordinal) ? tag[..^LeafSuffix.Length] : tag;
        var leafName = Array.Find(leaves, leaf => InputValue.SameName(leaf, tag) || InputValue.SameName(leaf, stem))
            ?? Array.Find(leaves, leaf => InputValue.SameName(leaf, stem + "s"));
        var name = tag is "and" or "or" or "not" ? tag : leafName;
        if (name is null)
        {
            throw type.Invalid(ErrorText.Unknown("type", tag, ["and", "or", "not", .. leaves.Select(leaf => leaf + LeafSuffix)]));
        }

        var payload = name switch { "and" or "or" => "args", "not" => "arg", _ => name };
        node.AllowOnly(["type", "args", "arg", .. leaves]);
        foreach (var (member, value) in node.Members())
        {
            if (!value.IsNull && !InputValue.SameName(member, "type") && !InputValue.SameName(member, payload))
            {
                throw value.Invalid($"The type {ErrorText.Quote(tag)} takes '{payload}' alone. Remove this member, or change the type.");
            }
        }

        if (!node.Has(payload))
        {
            throw node[payload].Expected($"'{payload}' with the type {ErrorText.Quote(tag)}");
        }

        return (name, node[payload]);
    }
}
