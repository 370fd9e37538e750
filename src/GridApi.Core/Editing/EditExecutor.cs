using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>Decides the order of one request's work: lock, compare versions, check, write, read back, commit.</summary>
internal sealed class EditExecutor(Grid grid, EditRequest request, ChangeBinder binder, IRowTransaction transaction, EditSteps? hostSteps)
{
    private readonly Dictionary<string, StoredRow?> atStart = [];
    private readonly List<RowWrite> writes = [];

    /// <summary>Whether a row filter or an application's query limits the rows, so that no write may put one outside them.</summary>
    private bool IsRestricted => grid.Policy is not null || grid.Table.Query is not null;

    public async Task<List<SavedChange>> RunAsync()
    {
        if (request.Changes.Count > 1)
        {
            await transaction.DeferConstraintsAsync();
        }

        // Two batches that lock in the same order cannot each wait for the other.
        var keys = request.Changes.Select(change => change.Key).OfType<InputKey>().DistinctBy(key => key.Text);
        foreach (var key in keys.OrderBy(key => key.Text, StringComparer.Ordinal))
        {
            atStart[key.Text] = await transaction.LockAsync(key, binder.Tests);
        }

        var steps = new List<Step?>();
        foreach (var change in request.Changes)
        {
            steps.Add(await ApplyAsync(change));
        }

        if (binder.Errors.Count > 0)
        {
            throw RequestException.Of(ErrorCode.InvalidRow, binder.Errors);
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
            return binder.Errors.Count > 0 ? null : throw EditErrors.NoRow(grid, change.Key);
        }

        if ((hostSteps is null ? change : await hostSteps.RunAsync(change, before)) is not { } enriched)
        {
            return null;
        }

        var write = binder.Bind(enriched, before) with { Change = change };
        foreach (var cell in write.Cells)
        {
            if (await transaction.CheckValueAsync(cell) is { } error)
            {
                binder.Reject(change.PathOf(cell.Field), error);
            }
        }

        if (binder.Errors.Count > 0)
        {
            return null;
        }

        if (change.Action is ChangeAction.Update && write.Cells.Count == 0)
        {
            return new(new(change.Action, before, before), change.Key!, HasWritten: false);
        }

        var result = await transaction.WriteAsync(PolicyDefaults.Fill(write, grid));
        if (result.IsStale)
        {
            throw await transaction.ReadAsync(change.Key!) is { } current
                ? EditErrors.Stale(change.Versions?.Path ?? change.Path, current, request.HasRowIds)
                : EditErrors.NoRow(grid, change.Key!);
        }

        writes.Add(write);
        var after = change.Action is ChangeAction.Delete
            ? null
            : result.OutsideView ?? await ReadAsync(result.Key) ?? AsSent(enriched, before);
        return new(new(change.Action, before, after), result.Key, HasWritten: true);
    }

    private async Task<StoredRow?> ReadAsync(InputKey? key) => key is null ? null : await transaction.ReadAsync(key);

    /// <summary>The reply for a row that was saved but cannot be read back: the sent cells over the earlier ones.</summary>
    private StoredRow AsSent(Change change, StoredRow? before)
    {
        if (IsRestricted)
        {
            throw EditErrors.NotVisible(change);
        }

        var cells = grid.Fields.ToDictionary(field => field.Name, field => before?.Cells[field.Name] ?? "null");
        foreach (var (field, value) in change.Cells)
        {
            cells[field.Name] = value.IsNull ? "null" : value.Json.GetRawText();
        }

        return new(grid, cells, Version: null);
    }

    // A version is that of the row before the request, whatever the request's earlier changes and their triggers have done to it.
    private async Task<StoredRow?> FindAsync(Change change, InputKey key)
    {
        var row = writes.Count == 0 ? atStart[key.Text] : await transaction.LockAsync(key, binder.Tests);
        return (atStart[key.Text] ?? row) is { } first && change.Versions is { } sent && !sent.Accepted.Contains(first.Version)
            ? throw EditErrors.Stale(sent.Path, first, request.HasRowIds)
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
            var latest = await ReadAsync(step.Key);
            if (latest is null && IsRestricted && after.Version is not null && ReferenceEquals(change, writes[^1].Change))
            {
                throw EditErrors.NotVisible(change);
            }

            after = latest ?? after;
        }

        var first = (step.Key is null ? null : atStart.GetValueOrDefault(step.Key.Text)) ?? step.Saved.Before;
        return step.Saved with { After = request.IsDryRun ? after with { Version = first?.Version } : after };
    }

    private sealed record Step(SavedChange Saved, InputKey? Key, bool HasWritten);
}
