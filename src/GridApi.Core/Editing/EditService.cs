using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Editing;

/// <summary>The entry point for edits of rows by key. Each such route goes through it, so that none can skip a rule.</summary>
internal sealed class EditService(IRowStore store, TimeProvider clock)
{
    /// <summary>Applies the changes in one transaction, and returns the result of each, in order.</summary>
    public Task<List<SavedChange>> ApplyAsync(Grid grid, EditRequest request, CancellationToken ct)
    {
        var editing = EditErrors.RequireEditable(grid);
        foreach (var change in request.Changes)
        {
            RequireAllowed(grid, change.Action);
        }

        var binder = new ChangeBinder(grid, editing, request.Zone, Instant.FromDateTimeOffset(clock.GetUtcNow()));
        var steps = grid.Extensions.EditSteps.Count > 0 ? new EditSteps(grid, binder, request.Services!, ct) : null;
        return store.TransactAsync(grid, transaction => new EditExecutor(grid, request, binder, transaction, steps).RunAsync());
    }

    public static void RequireAllowed(Grid grid, ChangeAction action)
    {
        if (!Allows(EditErrors.RequireEditable(grid), action))
        {
            throw new RequestException(
                ErrorCode.Forbidden, $"You may not {action.ToString().ToLowerInvariant()} rows of the grid {ErrorText.Quote(grid.Name)}.");
        }
    }

    private static bool Allows(GridEditing editing, ChangeAction action) => action switch
    {
        ChangeAction.Insert => editing.CanInsert,
        ChangeAction.Update => editing.CanUpdate,
        _ => editing.CanDelete,
    };
}
