using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Filters;

namespace GridApi.Core.Validation;

/// <summary>What the limits count, over all the filters of one request.</summary>
/// <remarks>
/// The tree is walked with a stack, since its depth is not checked yet. A subtree that stands for one condition of a dialect counts as
/// one node: its parts add no nodes, depth or branches, but their list values and areas do count.
/// </remarks>
internal sealed class FilterSize
{
    public FilterSize(params ReadOnlySpan<Filter?> filters)
    {
        var pending = new Stack<(Filter Filter, int Depth, bool IsPart)>();
        foreach (var filter in filters)
        {
            if (filter is not null)
            {
                Path ??= filter.Path;
                pending.Push((filter, 0, false));
            }
        }

        while (pending.TryPop(out var next))
        {
            if (next.Filter is NotFilter { IsFlag: true } flagged)
            {
                pending.Push(next with { Filter = flagged.Inner });
                continue;
            }

            Depth = Math.Max(Depth, next.Depth);
            if (!next.IsPart)
            {
                Nodes += next.Filter is SearchFilter search ? search.Words.Count : 1;
            }

            var hasParts = next.IsPart || next.Filter.IsOneCondition;
            if (!hasParts && next.Filter is GroupFilter { Junction: Junction.Or } group)
            {
                OrBranches += group.Items.Count;
            }

            CountValues(next.Filter);
            foreach (var child in FilterTree.Children(next.Filter))
            {
                pending.Push((child, hasParts ? next.Depth : next.Depth + 1, hasParts));
            }
        }
    }

    /// <summary>The first filter's path in the request, or null without a filter.</summary>
    public InputPath? Path { get; }

    public int Depth { get; }

    public int Nodes { get; }

    public int OrBranches { get; }

    public int ListValues { get; private set; }

    public int Areas { get; private set; }

    public int Vertices { get; private set; }

    private void CountValues(Filter filter)
    {
        switch (filter)
        {
            case LeafFilter { Value.IsArray: true } leaf when leaf.Op.TakesList():
                ListValues += leaf.Value.Json.GetArrayLength();
                break;
            case LeafFilter { Op: Op.Intersects or Op.Within or Op.Near, Value.IsArray: false } leaf:
                Areas++;
                Vertices += leaf.Op is Op.Near ? 1 : GeoJsonReader.CountVertices(leaf.Value);
                break;
        }
    }
}
