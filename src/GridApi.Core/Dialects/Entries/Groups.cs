using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Entries;

/// <summary>What the dialects' groups have in common.</summary>
internal static class Groups
{
    public const string NoConditions = "The group has no conditions.";

    /// <summary>AND, unless the word says OR.</summary>
    public static Junction ReadJunction(Sent word, string what) =>
        word.IsNull || word.AsChoice(what, "and", "or") == "and" ? Junction.And : Junction.Or;

    public static Filter? Group(this DialectContext context, Place place, Junction junction, IEnumerable<Filter?> members) =>
        GroupFilter.Of(place, junction, members) ?? context.Drop(place, NoConditions);

    /// <summary>Whether it looks like <c>{"field", "operator", "value"}</c>, the leaf of several formats.</summary>
    public static bool IsOperatorLeaf(this Sent node) => node["operator"].IsString && node["field"].IsString && !node.Has("values");

    public static bool HasItem(this Sent list, Func<Sent, bool> test) => list.IsArray && list.Items().Any(test);
}
