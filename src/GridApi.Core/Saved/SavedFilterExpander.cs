using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Saved;

/// <summary>
/// Replaces the references to saved filters in one filter. It first fetches them breadth first, with one query for each level of
/// references, and then expands them depth first, rejecting cycles. Every use counts towards the bounds on number and length, so
/// repeated references cannot multiply the work. The grid's limits are checked later on the result, as for any filter.
/// </summary>
/// <param name="opener">Reads a stored filter and checks its names.</param>
/// <param name="fetch">Loads the filters with the given ids that the caller may read.</param>
/// <param name="limits">The limits of the request's grid.</param>
internal sealed class SavedFilterExpander(SavedFilterOpener opener, Func<Guid[], IAsyncEnumerable<SavedFilter>> fetch, Limits limits)
{
    // One condition of a dialect may become several canonical ones that each repeat its value, so a stored filter may be this much
    // longer.
    private const int MaxGrowthFactor = 4;

    private readonly Dictionary<Guid, SavedFilter?> fetched = [];
    private readonly List<Guid> expanding = [];
    private long characters;
    private int uses;

    public static bool IsNeeded(Filter? filter) => filter switch
    {
        GroupFilter group => group.Items.Any(IsNeeded),
        NotFilter not => IsNeeded(not.Inner),
        RelationFilter related => IsNeeded(related.Inner),
        _ => filter is SavedReference,
    };

    public static void CheckLength(long length, Limits limits, InputPath path)
    {
        if (length > (long)MaxGrowthFactor * limits.BodyBytes)
        {
            throw RequestException.Limit(
                path,
                $"Written out in full, this is over {MaxGrowthFactor} times the limit 'bodyBytes'. Use shorter lists or simpler areas.");
        }
    }

    /// <summary>Expands the filter. If it is itself being saved, its id is given, so that a cycle back to it is rejected.</summary>
    public async Task<Filter?> RunAsync(Filter? filter, Grid grid, Guid? ownId = null)
    {
        if (ownId is { } id)
        {
            expanding.Add(id);
        }

        await FetchAsync(filter);
        return filter is null ? null : Expand(filter, grid, depth: 0);
    }

    // One round trip for each level of references. Deeper references are not fetched, and ExpandReference rejects them.
    private async Task FetchAsync(Filter? filter)
    {
        var references = ReferencesIn(filter).ToList();
        var length = 0L;
        for (var level = 0; level < limits.Depth && references.Count > 0; level++)
        {
            var path = references[0].Path;
            CheckUses(fetched.Count + references.Count, path);
            Guid[] ids = [.. references.Select(reference => reference.Id).Where(id => fetched.TryAdd(id, null))];
            references.Clear();
            await foreach (var saved in ids.Length > 0 ? fetch(ids) : AsyncEnumerable.Empty<SavedFilter>())
            {
                length += saved.Filter.Length;
                CheckLength(length, limits, path);
                fetched[saved.Id] = saved;
                references.AddRange(ReferencesIn(StoredFormat.Read(saved, SavedFilterOpener.Inside(saved, path))));
            }
        }
    }

    private Filter? Expand(Filter filter, Grid grid, int depth)
    {
        // This prevents a stack overflow. It is above the limit on depth, because that limit does not count every node.
        if (depth > (3 * limits.Depth) + 32)
        {
            throw TooDeep(filter.Path);
        }

        var childGrid = filter is RelationFilter related ? NameResolver.FindMany(related.Relation, grid).Relation.Target : grid;
        return filter is SavedReference reference
            ? ExpandReference(reference, grid, depth)
            : FilterTree.WithChildren(filter, child => Expand(child, childGrid, depth + 1));
    }

    private Filter? ExpandReference(SavedReference reference, Grid grid, int depth)
    {
        var path = reference.Path;
        var id = reference.Id;
        if (expanding.Contains(id))
        {
            throw RequestException.Invalid(path, $"The saved filter '{id}' leads back to itself. Remove one reference of the cycle.");
        }

        if (expanding.Count >= limits.Depth)
        {
            throw TooDeep(path);
        }

        var saved = fetched.GetValueOrDefault(id);
        if (saved is null || saved.Grid != grid.Name)
        {
            throw RequestException.Invalid(
                path, $"The grid {ErrorText.Quote(grid.Name)} has no saved filter '{id}' that is yours or shared. Use one that it lists.");
        }

        uses++;
        CheckUses(uses, path);
        characters += saved.Filter.Length;
        CheckLength(characters, limits, path);

        expanding.Add(id);
        var expanded = opener.Open(saved, grid, path) is { } filter ? Expand(filter, grid, depth) : null;
        expanding.RemoveAt(expanding.Count - 1);
        return expanded;
    }

    private void CheckUses(int count, InputPath path)
    {
        if (count > limits.Nodes)
        {
            throw RequestException.Limit(
                path, $"This uses more saved filters than the limit 'nodes', which is {limits.Nodes}. Use fewer.");
        }
    }

    private RequestException TooDeep(InputPath path) =>
        RequestException.Limit(path, $"Saved filters are nested past the limit 'depth', which is {limits.Depth}. Flatten them.");

    private static IEnumerable<SavedReference> ReferencesIn(Filter? filter) => FilterTree.Nodes(filter).OfType<SavedReference>();
}
