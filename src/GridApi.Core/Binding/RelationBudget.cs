using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.Core.Binding;

/// <summary>Counts the relations that one request follows, since the planner's work grows steeply with them.</summary>
internal sealed class RelationBudget(int most)
{
    // A join is shared within one filter, and each 'any' starts a filter of its own.
    private readonly HashSet<(int Filter, Join Join)> joins = [];
    private int filters;

    public void Follow(int filter, Join? join, Place place)
    {
        joins.UnionWith(join?.Steps.Select(step => (filter, step)) ?? []);
        Check(place);
    }

    /// <summary>Counts an <c>any</c> or a <c>none</c>, and gives its inner filter a number.</summary>
    public int Enter(Place place)
    {
        filters++;
        Check(place);
        return filters;
    }

    private void Check(Place place)
    {
        if (joins.Count + filters > most)
        {
            throw RequestException.Limit(
                place,
                $"This request follows more relations than the limit 'relations', which is {most}. Use fewer paths, 'any' and 'none'.");
        }
    }
}
