using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Saved;

/// <summary>
/// Puts saved filters in the place of the references in one filter. Every use counts towards the bounds here, so filters that share
/// a filter cannot multiply the work. The limits themselves are counted on the result, as for any filter.
/// </summary>
/// <param name="opener">Opens each.</param>
/// <param name="fetch">Gives those of some ids that the caller may read.</param>
/// <param name="limits">Those of the request's grid.</param>
internal sealed class SavedFilterExpander(SavedFilterOpener opener, Func<Guid[], IAsyncEnumerable<SavedFilter>> fetch, Limits limits)
{
    // One condition of a dialect may become several canonical ones, each with the value.
    private const int Growth = 4;

    private readonly Dictionary<Guid, SavedFilter?> known = [];
    private readonly List<Guid> open = [];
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
        if (length > (long)Growth * limits.BodyBytes)
        {
            throw RequestException.Limit(
                path, $"Written out in full, this is over {Growth} times the limit 'bodyBytes'. Use shorter lists or simpler areas.");
        }
    }

    /// <summary>The id, if given, is the filter's own, which it must not lead back to.</summary>
    public async Task<Filter?> RunAsync(Filter? filter, Grid grid, Guid? ownId = null)
    {
        open.AddRange(ownId is { } id ? [id] : []);
        await FetchAsync(filter);
        return filter is null ? null : Expand(filter, grid, depth: 0);
    }

    // One round trip for each level of references. Whatever is past the bounds is left for Use to refuse.
    private async Task FetchAsync(Filter? filter)
    {
        var (references, length) = (ReferencesIn(filter).ToList(), 0L);
        for (var level = 0; level < limits.Depth && references.Count > 0; level++)
        {
            var path = references[0].Path;
            CheckUses(known.Count + references.Count, path);
            Guid[] ids = [.. references.Select(reference => reference.Id).Where(id => known.TryAdd(id, null))];
            references.Clear();
            await foreach (var saved in ids.Length > 0 ? fetch(ids) : AsyncEnumerable.Empty<SavedFilter>())
            {
                CheckLength(length += saved.Filter.Length, limits, path);
                known[saved.Id] = saved;
                references.AddRange(ReferencesIn(StoredFormat.Read(saved, SavedFilterOpener.Inside(saved, path))));
            }
        }
    }

    private Filter? Expand(Filter filter, Grid grid, int depth)
    {
        // This keeps the stack safe, and leaves room for the nodes that the limit does not count.
        if (depth > (3 * limits.Depth) + 32)
        {
            throw TooDeep(filter.Path);
        }

        var inner = filter is RelationFilter related ? NameResolver.FindMany(related.Relation, grid).Relation.Target : grid;
        return filter is SavedReference reference
            ? Use(reference, grid, depth)
            : FilterTree.WithChildren(filter, child => Expand(child, inner, depth + 1));
    }

    private Filter? Use(SavedReference reference, Grid grid, int depth)
    {
        var (path, id) = (reference.Path, reference.Id);
        if (open.Contains(id))
        {
            throw RequestException.Invalid(path, $"The saved filter '{id}' leads back to itself. Remove one reference of the cycle.");
        }

        if (open.Count >= limits.Depth)
        {
            throw TooDeep(path);
        }

        var saved = known.GetValueOrDefault(id) is { } found && found.Grid == grid.Name ? found : throw RequestException.Invalid(
            path, $"The grid {ErrorText.Quote(grid.Name)} has no saved filter '{id}' that is yours or shared. Use one that it lists.");
        CheckUses(++uses, path);
        CheckLength(characters += saved.Filter.Length, limits, path);
        open.Add(id);
        var expanded = opener.Open(saved, grid, path) is { } filter ? Expand(filter, grid, depth) : null;
        open.RemoveAt(open.Count - 1);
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
