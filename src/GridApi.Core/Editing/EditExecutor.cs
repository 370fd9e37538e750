using System.Data.Common;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>
/// Runs one request's changes inside a transaction. It first locks all of their rows, in key order. Then, for each change, it compares
/// versions (optimistic concurrency), validates the cells and writes. After the first validation error it only validates, so that the
/// reply lists every error. Finally it checks deferred constraints, reads the rows back and commits, unless this is a dry run.
/// </summary>
internal sealed class EditExecutor(Grid grid, EditRequest request, ChangeBinder binder, IRowTransaction transaction, EditSteps? appSteps)
{
    private const string SerializationFailure = "40001";

    private readonly Dictionary<string, StoredRow?> rowsAtStart = [];
    private readonly List<RowWrite> writes = [];

    /// <summary>Whether a row filter or an application's query limits the rows, so that no write may put one outside them.</summary>
    private bool IsRestricted => grid.Policy is not null || grid.Table.Query is not null;

    public async Task<List<SavedChange>> RunAsync()
    {
        if (request.Changes.Count > 1)
        {
            await transaction.DeferConstraintsAsync();
        }

        await LockAllAsync();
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

        if (request.IsDryRun)
        {
            await transaction.FinishDryRunAsync();
        }
        else
        {
            await transaction.CommitAsync([.. results.Where((_, index) => steps[index]!.HasWritten)]);
        }

        return results;
    }

    /// <summary>
    /// Locks, validates and writes one of the many rows of a bulk edit or an import, and tells whether anything was written. The caller
    /// reports the binder's errors, checks deferred constraints and commits.
    /// </summary>
    public async Task<bool> ApplyAloneAsync(Change change)
    {
        if (change.Key is { } key)
        {
            rowsAtStart[key.Text] = await transaction.LockAsync(key, binder.Predicates);
        }

        return await ApplyAsync(change) is { HasWritten: true };
    }

    // Locking in key order keeps two batches from deadlocking.
    private async Task LockAllAsync()
    {
        var keys = request.Changes.Select(change => change.Key).OfType<InputKey>().DistinctBy(key => key.Text);
        try
        {
            foreach (var key in keys.OrderBy(key => key.Text, StringComparer.Ordinal))
            {
                rowsAtStart[key.Text] = await transaction.LockAsync(key, binder.Predicates);
            }
        }
        catch (DbException error) when (error.SqlState is SerializationFailure)
        {
            throw EditErrors.Contended(new LockConflictException(error));
        }
    }

    /// <summary>Validates and writes one change. After the first error it only validates, and returns null.</summary>
    private async Task<Step?> ApplyAsync(Change change)
    {
        var before = change.Key is null ? null : await FindAsync(change, change.Key);
        if (change.Key is not null && before is null)
        {
            // After an error nothing is written, so this may be the row that an earlier change would have inserted.
            if (binder.Errors.Count > 0)
            {
                return null;
            }

            throw EditErrors.NoRow(grid, change.Key);
        }

        var afterSteps = appSteps is null ? change : await appSteps.RunAsync(change, before);
        if (afterSteps is null)
        {
            return null;
        }

        var write = binder.Bind(afterSteps, before) with { Change = change };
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
            var current = await transaction.ReadAsync(change.Key!) ?? throw EditErrors.NoRow(grid, change.Key!);
            throw EditErrors.Stale(change.Versions?.Path ?? change.Path, current, request.HasRowIds);
        }

        writes.Add(write);
        var after = change.Action is ChangeAction.Delete
            ? null
            : result.OutsideView ?? await ReadAsync(result.Key) ?? RowFromInput(afterSteps, before);
        return new(new(change.Action, before, after), result.Key, HasWritten: true);
    }

    private async Task<StoredRow?> ReadAsync(InputKey? key) => key is null ? null : await transaction.ReadAsync(key);

    /// <summary>The row to reply with when a saved row cannot be read back: its earlier cells, overwritten by the request's.</summary>
    private StoredRow RowFromInput(Change change, StoredRow? before)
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

    // Versions are compared with the row as it was before the request, whatever its earlier changes and their triggers did.
    private async Task<StoredRow?> FindAsync(Change change, InputKey key)
    {
        var row = writes.Count == 0 ? rowsAtStart[key.Text] : await transaction.LockAsync(key, binder.Predicates);
        var original = rowsAtStart[key.Text] ?? row;
        if (original is not null && change.Versions is { } expected && !expected.Accepted.Contains(original.Version))
        {
            throw EditErrors.Stale(expected.Path, original, request.HasRowIds);
        }

        return row;
    }

    // The row is read again, because later changes and deferred triggers may have changed it. A dry run is rolled back, so its reply
    // has the old version.
    private async Task<SavedChange> FinishAsync(Change change, Step step)
    {
        if (step.Saved.After is not { } after)
        {
            return step.Saved;
        }

        // A row that is no longer visible is an error, unless a later write of this request may have removed it.
        if (writes.Count > 0)
        {
            var latest = await ReadAsync(step.Key);
            if (latest is null && IsRestricted && after.Version is not null && ReferenceEquals(change, writes[^1].Change))
            {
                throw EditErrors.NotVisible(change);
            }

            after = latest ?? after;
        }

        var original = (step.Key is null ? null : rowsAtStart.GetValueOrDefault(step.Key.Text)) ?? step.Saved.Before;
        return step.Saved with { After = request.IsDryRun ? after with { Version = original?.Version } : after };
    }

    private sealed record Step(SavedChange Saved, InputKey? Key, bool HasWritten);
}
