namespace GridApi.Core.Filters;

/// <summary>Walks a filter.</summary>
internal static class FilterTree
{
    /// <summary>Parents first, in the order that they are written.</summary>
    public static IEnumerable<Filter> Nodes(Filter? filter)
    {
        var pending = new Stack<Filter>(filter is null ? [] : [filter]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            var children = Children(node);
            for (var index = children.Count - 1; index >= 0; index--)
            {
                pending.Push(children[index]);
            }
        }
    }

    public static IReadOnlyList<Filter> Children(Filter filter) => filter switch
    {
        GroupFilter group => group.Items,
        NotFilter not => [not.Inner],
        RelationFilter { Inner: { } inner } => [inner],
        _ => [],
    };

    /// <summary>The node with each child replaced. A group or a <c>not</c> that is left with no child gives null.</summary>
    public static Filter? WithChildren(Filter filter, Func<Filter, Filter?> replace) => filter switch
    {
        GroupFilter group =>
            group.Items.Select(replace).OfType<Filter>().ToList() is { Count: > 0 } remaining ? group with { Items = remaining } : null,
        NotFilter not => replace(not.Inner) is { } inner ? not with { Inner = inner } : null,
        RelationFilter { Inner: { } inner } related => related with { Inner = replace(inner) },
        _ => filter,
    };
}
