using System.Runtime.InteropServices;
using GridApi.AspNetCore.Store;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Saved;
using NodaTime;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>The saved filters of one caller, on the grids as that caller sees them.</summary>
internal sealed class FilterLibrary(RequestContext context)
{
    private const int MaxOwnerLength = 512;

    private string DisabledMessage => $"Saved filters are off. To turn them on, {context.Runtime.Settings.Extensions.Hints.NoStore}.";

    private SavedFilterOpener Opener => context.Runtime.FilterOpener;

    private FilterStore Store => context.Runtime.FilterStore ?? throw new RequestException(ErrorCode.NotFound, DisabledMessage);

    /// <summary>The caller's name as an owner, or null if its token names no user that PostgreSQL can store and index.</summary>
    private string? Owner => context.Caller switch
    {
        var caller when ReferenceEquals(caller, Caller.Anonymous) => SavedFilter.Anonymous,
        { User: { Length: <= MaxOwnerLength } user } when !user.Contains('\0', StringComparison.Ordinal) => user,
        _ => null,
    };

    public void RequireStore() => _ = Store;

    public bool Owns(SavedFilter saved) => saved.Owner == Owner;

    public bool MayShow(SavedFilter saved, Grid grid) => Opener.MayShow(saved, grid);

    public Task<Filter?> ExpandAsync(Filter? filter, Grid grid, Guid? ownId)
    {
        if (context.Runtime.FilterStore is not { } store)
        {
            throw RequestException.Invalid(FilterTree.Nodes(filter).OfType<SavedReference>().First().Path, DisabledMessage);
        }

        return new SavedFilterExpander(Opener, ids => store.FindAsync(ids, Owner, context), grid.Limits).RunAsync(filter, grid, ownId);
    }

    public Task<List<Guid>> ListAsync(Grid grid, int start, int count) =>
        Store.ListAsync(grid.Name, Owner, start, count, context);

    public ValueTask<List<SavedFilter>> FindAsync(Guid[] ids) => Store.FindAsync(ids, Owner, context).ToListAsync(context.Cancellation);

    public async Task<SavedFilter> FindAsync(Grid grid, string id)
    {
        if (Guid.TryParse(id, out var parsed) && await FindAsync([parsed]) is [var saved] && saved.Grid == grid.Name)
        {
            return saved;
        }
        throw NotFound(grid, id);
    }

    /// <summary>Why a query with this filter would be rejected, or null if it would run.</summary>
    public async Task<string?> FindProblemAsync(SavedFilter saved, Grid grid)
    {
        try
        {
            await CheckAsync(Opener.Open(saved, grid, InputPath.Root), grid, saved.Id, DateTimeZone.Utc);
            return null;
        }
        catch (RequestException rejection) when (rejection.Errors.Count > 0)
        {
            return string.Join(" ", rejection.Errors.Select(error => error.Message));
        }
    }

    public async Task<SavedFilter> AddAsync(Grid grid, InputValue body, bool isDryRun)
    {
        var owner = Owner ?? throw new RequestException(
            ErrorCode.Forbidden,
            "A saved filter needs an owner, and your token names none. "
            + $"Use a token with a {ErrorText.Quote(context.Caller.Names.User)} claim.");
        var blank = new SavedFilter { Id = Guid.NewGuid(), Grid = grid.Name, Owner = owner, Name = "" };
        var saved = await ApplyAsync(SavedFilterDraft.Read(body, grid, stored: null), blank, grid);
        saved = saved with { CreatedAt = saved.UpdatedAt };
        await Store.AddAsync(saved, grid.Limits.SavedFilters, isDryRun, context);
        return saved;
    }

    public async Task<SavedFilter> UpdateAsync(Grid grid, string id, InputValue body, bool isDryRun)
    {
        var stored = await FindOwnAsync(grid, id);
        var draft = SavedFilterDraft.Read(body, grid, stored);
        var saved = await ApplyAsync(draft, stored, grid);
        if (!isDryRun && !await Store.UpdateAsync(saved, draft.HasFilter, draft.IsShared is not null, context))
        {
            throw NotFound(grid, id);
        }
        return saved;
    }

    public async Task DeleteAsync(Grid grid, string id, bool isDryRun)
    {
        var stored = await FindOwnAsync(grid, id);
        if (!isDryRun)
        {
            await Store.DeleteAsync(stored, context);
        }
    }

    private async Task<SavedFilter> FindOwnAsync(Grid grid, string id)
    {
        var saved = await FindAsync(grid, id);
        if (!Owns(saved))
        {
            throw new RequestException(ErrorCode.Forbidden, "Only its owner may change or delete a shared filter. Save a copy instead.");
        }
        return saved;
    }

    private async Task<SavedFilter> ApplyAsync(SavedFilterDraft draft, SavedFilter saved, Grid grid)
    {
        // The time is truncated because PostgreSQL stores only microseconds, and the reply must equal what a later read gives.
        var now = DateTimeOffset.FromUnixTimeMilliseconds(context.Runtime.Clock.GetUtcNow().ToUnixTimeMilliseconds());
        saved = saved with { Name = draft.Name, IsShared = draft.IsShared ?? saved.IsShared, UpdatedAt = now };
        if (!draft.HasFilter)
        {
            return saved;
        }

        var values = FilterTree.Nodes(draft.Filter).OfType<LeafFilter>().Where(leaf => !leaf.Value.IsNull);
        SavedFilterExpander.CheckLength(
            values.Sum(leaf => (long)JsonMarshal.GetRawUtf8Value(leaf.Value.Json).Length), grid.Limits, InputPath.Root);
        await CheckAsync(draft.Filter, grid, saved.Id, draft.Zone);
        return StoredFormat.Write(saved, CanonicalNames.Normalize(draft.Filter, grid));
    }

    private async Task CheckAsync(Filter? filter, Grid grid, Guid id, DateTimeZone zone) => QueryBinder.Bind(
        new Query
        {
            Filter = await ExpandAsync(filter, grid, id),
            Window = new(0, 0, InputPath.Root),
            TimeZone = zone,
            AppVariables = AppVariables.For(grid, context.Transport.Services),
        },
        grid,
        context.Runtime.Clock.GetUtcNow());

    private static RequestException NotFound(Grid grid, string id) =>
        new(ErrorCode.NotFound,
            $"The grid {ErrorText.Quote(grid.Name)} has no saved filter {ErrorText.Quote(id)} that is yours or shared.");
}
