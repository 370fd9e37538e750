using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Extending.Steps;
using GridApi.Core.Grids;

namespace GridApi.Core.Editing;

/// <summary>Decides the order of one request's work: lock, compare versions, check, write, read back, commit.</summary>
internal sealed class EditRun(Grid grid, EditRequest request, ChangeBinder binder, IRowTransaction transaction, EditSteps? hostSteps)
{
    private readonly Dictionary<string, StoredRow?> atStart = [];
    private readonly List<RowWrite> writes = [];

    public async Task<List<SavedChange>> RunAsync()
    {
        // Two batches that lock in the same order cannot each wait for the other.
        var keys = request.Changes.Select(change => change.Key).OfType<SentKey>().DistinctBy(key => key.Text);
        foreach (var key in keys.OrderBy(key => key.Text, StringComparer.Ordinal))
        {
            atStart[key.Text] = await transaction.LockAsync(key, binder.Tests);
        }

        var steps = new List<Step?>();
        foreach (var change in request.Changes)
        {
            steps.Add(await ApplyAsync(change));
        }

        if (binder.Faults.Count > 0)
        {
            throw RequestException.Of(ErrorCode.InvalidRow, binder.Faults);
        }

        await transaction.CheckDeferredAsync(writes);
        var results = new List<SavedChange>();
        foreach (var (change, step) in request.Changes.Zip(steps))
        {
            results.Add(await FinishAsync(change, step!));
        }

        if (!request.IsDryRun)
        {
            await transaction.CommitAsync([.. results.Where((_, index) => steps[index]!.HasWritten)]);
        }

        return results;
    }

    /// <summary>After the first fault nothing more is written, but the other changes are still checked. Those give null.</summary>
    private async Task<Step?> ApplyAsync(Change change)
    {
        var before = change.Key is null ? null : await FindAsync(change, change.Key);
        if (change.Key is not null && before is null)
        {
            // It may be the row that an earlier change would have inserted.
            return binder.Faults.Count > 0 ? null : throw EditRefusals.NoRow(grid, change.Key);
        }

        if ((hostSteps is null ? change : await hostSteps.RunAsync(change, before)) is not { } enriched)
        {
            return null;
        }

        var write = binder.Bind(enriched, before) with { Change = change };
        foreach (var cell in write.Cells)
        {
            if (!await transaction.CanHoldAsync(cell))
            {
                binder.Refuse(change.PlaceOf(cell.Field), EditRefusals.CannotHold);
            }
        }

        if (binder.Faults.Count > 0)
        {
            return null;
        }

        if (change.Action is ChangeAction.Update && write.Cells.Count == 0)
        {
            return new(new(change.Action, before, before), change.Key!, HasWritten: false);
        }

        var key = await transaction.WriteAsync(PolicyDefaults.Fill(write, grid));
        writes.Add(write);
        var after = change.Action is ChangeAction.Delete ? null : await transaction.ReadAsync(key) ?? throw OutOfSight(change);
        return new(new(change.Action, before, after), key, HasWritten: true);
    }

    // A version is that of the row before the request, whatever the request's earlier changes and their triggers have done to it.
    private async Task<StoredRow?> FindAsync(Change change, SentKey key)
    {
        var row = writes.Count == 0 ? atStart[key.Text] : await transaction.LockAsync(key, binder.Tests);
        return (atStart[key.Text] ?? row) is { } first && change.Versions is { } sent && !sent.Accepted.Contains(first.Version)
            ? throw EditRefusals.Stale(sent.Place, first, request.HasRowIds)
            : row;
    }

    // Later changes and deferred triggers may have changed the row again. After a dry run, the version that holds is the old one.
    private async Task<SavedChange> FinishAsync(Change change, Step step)
    {
        if (step.Saved.After is not { } after)
        {
            return step.Saved;
        }

        // Only a later write may have taken the row away.
        if (writes.Count > 0)
        {
            after = await transaction.ReadAsync(step.Key)
                ?? (ReferenceEquals(change, writes[^1].Change) ? throw OutOfSight(change) : after);
        }

        var first = atStart.GetValueOrDefault(step.Key.Text) ?? step.Saved.Before;
        return step.Saved with { After = request.IsDryRun ? after with { Version = first?.Version } : after };
    }

    private static RequestException OutOfSight(Change change) =>
        EditRefusals.At(ErrorCode.Forbidden, change.Place, "The row would not be one that you may see, so nothing was saved.");

    private sealed record Step(SavedChange Saved, SentKey Key, bool HasWritten);
}
