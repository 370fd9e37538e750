using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Translating;

/// <summary>What the dialects' groups have in common.</summary>
internal static class DialectGroups
{
    public const string NoConditions = "The group has no conditions.";

    /// <summary>AND, unless the word says OR.</summary>
    public static Junction ReadJunction(InputValue word, string what) =>
        word.IsNull || word.AsChoice(what, "and", "or") == "and" ? Junction.And : Junction.Or;

    public static Filter? Group(this DialectContext context, InputPath path, Junction junction, IEnumerable<Filter?> members) =>
        GroupFilter.Of(path, junction, members) ?? context.Drop(path, NoConditions);

    /// <summary>Whether it looks like <c>{"field", "operator", "value"}</c>, the leaf of several formats.</summary>
    public static bool IsOperatorLeaf(this InputValue node) => node["operator"].IsString && node["field"].IsString && !node.Has("values");

    public static bool HasItem(this InputValue list, Func<InputValue, bool> test) => list.IsArray && list.Items().Any(test);
}
