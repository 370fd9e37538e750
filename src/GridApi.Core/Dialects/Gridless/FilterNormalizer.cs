using GridApi.Core.Dialects.Text;
using GridApi.Core.Errors;
using GridApi.Core.Filters;

namespace GridApi.Core.Dialects.Gridless;

/// <summary>
/// Keeps a tree in one normal shape, with no group of one, no group directly in one of its own junction and no double NOT.
/// A chain of calls then costs no depth, and the text form reads back as the same tree.
/// </summary>
internal static class FilterNormalizer
{
    public static Filter? Join(InputPath path, Junction junction, IEnumerable<Filter?> items) =>
        items.OfType<Filter>().SelectMany(item => item is GroupFilter group && group.Junction == junction ? group.Items : [item])
            .ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => new GroupFilter(path, junction, several),
        };

    public static Filter? Negate(InputPath path, Filter? filter) => filter is NotFilter not ? not.Inner : NotFilter.Of(path, filter);

    public static Filter? Normalize(Filter? filter) => Rewrite(filter, condition => condition switch
    {
        RelationFilter related => related with { Inner = Normalize(related.Inner) },
        LeafFilter { CustomOp: { } op } leaf => new UnresolvedFilter(leaf.Path, GridFilterKind.Field, leaf.Field.Text, leaf.Value)
        {
            Operator = op,
            IgnoreCase = leaf.IgnoreCase,
            IgnoreAccents = leaf.IgnoreAccents,
        },
        _ => condition,
    });

    /// <summary>Rewrites the conditions under the groups and NOTs. A condition that becomes null is removed.</summary>
    public static Filter? Rewrite(Filter? filter, Func<Filter, Filter?> change) => filter switch
    {
        null => null,
        GroupFilter group => Join(group.Path, group.Junction, group.Items.Select(item => Rewrite(item, change))),
        NotFilter not => Negate(not.Path, Rewrite(not.Inner, change)),
        _ => change(filter),
    };

    public static int DepthOf(Filter filter) => FilterTree.Children(filter) is { Count: > 0 } items ? 1 + items.Max(DepthOf) : 0;

    public static string JsonOf(Filter filter) => TextPrinter.Json(json => CanonicalWriter.Write(filter, json));
}
