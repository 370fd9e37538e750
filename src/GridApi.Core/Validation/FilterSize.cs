using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Filters;

namespace GridApi.Core.Validation;

/// <summary>What the limits count, over all the filters of one request.</summary>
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
            Nodes += next.IsPart ? 0 : next.Filter is SearchFilter search ? search.Words.Count : 1;
            var hasParts = next.IsPart || next.Filter.IsOneCondition;
            OrBranches += !hasParts && next.Filter is GroupFilter { Junction: Junction.Or } group ? group.Items.Count : 0;
            foreach (var child in Count(next.Filter))
            {
                pending.Push((child, hasParts ? next.Depth : next.Depth + 1, hasParts));
            }
        }
    }

    /// <summary>Where the first filter was sent; null without one.</summary>
    public InputPath? Path { get; }

    public int Depth { get; }

    public int Nodes { get; }

    public int OrBranches { get; }

    public int ListValues { get; private set; }

    public int Areas { get; private set; }

    public int Vertices { get; private set; }

    private IReadOnlyList<Filter> Count(Filter filter)
    {
        switch (filter)
        {
            case GroupFilter group:
                return group.Items;
            case NotFilter not:
                return [not.Inner];
            case RelationFilter { Inner: { } inner }:
                return [inner];
            case LeafFilter { Value.IsArray: true } leaf when leaf.Op.TakesList():
                ListValues += leaf.Value.Json.GetArrayLength();
                break;
            case LeafFilter { Op: Op.Intersects or Op.Within or Op.Near, Value.IsArray: false } leaf:
                Areas++;
                Vertices += leaf.Op is Op.Near ? 1 : GeoJsonReader.CountVertices(leaf.Value);
                break;
        }

        return [];
    }
}
