using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.Core.Binding;

/// <summary>Counts the relations that one request follows, since the planner's work grows steeply with them.</summary>
internal sealed class RelationBudget(int max)
{
    // A join is shared within one filter, and each 'any' starts a filter of its own.
    private readonly HashSet<(int Filter, Join Join)> joins = [];
    private int filters;

    public void CountJoins(int filter, Join? join, InputPath path)
    {
        joins.UnionWith(join?.Steps.Select(step => (filter, step)) ?? []);
        Check(path);
    }

    /// <summary>Counts an <c>any</c> or a <c>none</c>, and gives its inner filter a number.</summary>
    public int CountSubquery(InputPath path)
    {
        filters++;
        Check(path);
        return filters;
    }

    private void Check(InputPath path)
    {
        if (joins.Count + filters > max)
        {
            throw RequestException.Limit(
                path,
                $"This request follows more relations than the limit 'relations', which is {max}. Use fewer paths, 'any' and 'none'.");
        }
    }
}
