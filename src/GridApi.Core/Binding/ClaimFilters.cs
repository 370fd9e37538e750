using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.Core.Binding;

/// <summary>Finds and replaces the <c>{"claim": name}</c> values in a filter from the settings.</summary>
internal static class ClaimFilters
{
    public static IEnumerable<string> NamesIn(Filter? filter) =>
        FilterTree.Nodes(filter).OfType<LeafFilter>().SelectMany(ClaimValues.ValuesOf).Select(ClaimValues.NameIn).OfType<string>();

    /// <summary>The filter with the caller's claims filled in. It throws for a claim that is missing or does not suit its field.</summary>
    public static Filter Fill(Filter filter, Grid grid, Caller caller) =>
        Rewrite(filter, grid, (node, nodeGrid) => node is LeafFilter leaf ? Fill(leaf, nodeGrid, caller) : node);

    /// <summary>A stand-in without claims, which can be bound at startup to find the filter's other errors.</summary>
    public static Filter WithoutClaims(Filter filter, Grid grid) =>
        Rewrite(filter, grid, (node, _) => node is LeafFilter leaf ? WithoutClaims(leaf) : node);

    public static LeafFilter WithoutClaims(LeafFilter leaf)
    {
        if (!NamesIn(leaf).Any() || !leaf.Op.TakesValue())
        {
            return leaf;
        }

        var plain = ClaimValues.ValuesOf(leaf).Where(value => ClaimValues.NameIn(value) is null);
        return leaf.Op.TakesList()
            ? leaf with { Value = InputValue.ListOf([.. plain], leaf.Value.Path) }
            : leaf with { Op = Op.IsNull, Value = new(default, leaf.Value.Path) };
    }

    /// <summary>Rewrites each node, parents first. The function also gets the grid that the node's fields belong to.</summary>
    public static Filter Rewrite(Filter node, Grid grid, Func<Filter, Grid, Filter> change) => change(node, grid) switch
    {
        GroupFilter group => group with { Items = [.. group.Items.Select(item => Rewrite(item, grid, change))] },
        NotFilter not => not with { Inner = Rewrite(not.Inner, grid, change) },
        RelationFilter { Inner: { } inner } related =>
            related with { Inner = Rewrite(inner, NameResolver.FindMany(related.Relation, grid).Relation.Target, change) },
        var other => other,
    };

    private static LeafFilter Fill(LeafFilter leaf, Grid grid, Caller caller) =>
        ClaimValues.Fill(leaf, NameResolver.FindField(leaf.Field, grid).Type, caller);
}
