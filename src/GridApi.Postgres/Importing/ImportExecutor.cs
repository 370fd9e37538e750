using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Bulk;
using GridApi.Postgres.Importing.Cells;
using GridApi.Postgres.Importing.Files;

namespace GridApi.Postgres.Importing;

/// <summary>
/// Runs one import inside a transaction. It reads the file in batches, and for an upsert locks and reads each batch's stored rows. Each
/// new or changed row is validated as in a single edit and copied to a staging table. If the whole file is valid, <see
/// cref="StagedWriter"/> then writes it. Where <see cref="SetSql.CanWriteManyRows"/> rules that out, or the role may not make a temporary
/// table, each row is written as a single edit instead. After the first error rows are only validated, to list more errors.
/// </summary>
internal sealed class ImportExecutor
{
    private const int BatchRows = 2000;
    private const int BatchChars = 1_000_000;

    private readonly Grid grid;
    private readonly ImportFile file;
    private readonly ImportOptions options;
    private readonly ManyRowsEdit edit;
    private readonly List<string> warnings = [];
    private readonly ImportErrors errors = new();
    private readonly FileReading reading;
    private readonly LocaleNormalizer locale;
    private readonly RowBinder rows;
    private readonly InsertBinder inserts;
    private readonly List<Field> fields = [];
    private readonly List<string?> texts = [];

    private StagingTable? staging;
    private long inserted;
    private long updated;
    private long total;

    public ImportExecutor(Grid grid, ImportFile file, ImportOptions options, ManyRowsEdit edit)
    {
        this.grid = grid;
        this.file = file;
        this.options = options;
        this.edit = edit;
        reading = new(new(grid, warnings), errors, options.Geometry, edit.Transaction.Session.Cancellation);
        locale = new(options.Locale, reading);
        var normalizer = new CellNormalizer(file.Format, locale, grid.Limits);
        rows = new(reading.Columns, file.Format, options, normalizer, errors);
        inserts = new(reading.Columns, normalizer, edit.Binder, options.Zone);
    }

    public async Task<ImportResult> RunAsync()
    {
        var session = edit.Transaction.Session;
        await edit.Transaction.DeferConstraintsAsync();
        if (edit.Sql.CanWriteManyRows(ChangeAction.Insert) && edit.Sql.CanWriteManyRows(ChangeAction.Update)
            && await StagingTable.IsAllowedAsync(session))
        {
            staging = new(grid, session);
        }

        foreach (var batch in ReadBatches())
        {
            await ImportAsync(batch);
        }

        locale.Finish();
        errors.ThrowIfAny();
        if (staging is not null && inserted + updated > 0)
        {
            await new StagedWriter(grid, staging, edit, errors).RunAsync();
            errors.ThrowIfAny();
        }

        await edit.FinishAsync(new(new(ChangeAction.Insert, null, [], InputPath.Root), []), options.IsDryRun);
        return new(inserted, updated, total - inserted - updated, warnings);
    }

    private IEnumerable<List<FileRow>> ReadBatches()
    {
        var batch = new List<FileRow>();
        var chars = 0;
        foreach (var row in file.Format.ReadRows(file, reading))
        {
            if (++total > grid.Limits.ImportRows)
            {
                throw RequestException.Limit(row.Location.Path, CountLimit.ImportRows.TooMany(grid.Limits));
            }

            batch.Add(row);
            foreach (var cell in row.Cells)
            {
                chars += 1 + (cell.Text?.Length ?? 0);
            }

            if (batch.Count == BatchRows || chars >= BatchChars)
            {
                yield return batch;
                batch.Clear();
                chars = 0;
            }
        }

        yield return batch;
    }

    private async Task ImportAsync(List<FileRow> batch)
    {
        var keys = new List<IReadOnlyList<Literal>?>();
        StoredRow?[] stored = [];
        if (options.IsUpsert && batch.Count > 0)
        {
            RequireKeyColumns();
            batch = batch.FindAll(row => TryAddKey(row, keys));
            stored = await new StoredRows(grid, edit).LockAsync(keys, reading.Columns.Fields);
        }

        for (var index = 0; index < batch.Count && reading.ShouldContinue(); index++)
        {
            var row = batch[index];
            var before = options.IsUpsert ? stored[index] : null;
            if (before is null && staging is not null && grid.Editing!.CanInsert && inserts.TryBind(row, fields, texts))
            {
                Stage(row.Location, ChangeAction.Insert);
            }
            else if (rows.ToChange(row, before is null ? null : keys[index], before) is { } change)
            {
                await ApplyAsync(row.Location, change, before);
            }
        }

        if (staging is not null && !errors.HasAny)
        {
            await staging.FlushAsync();
        }
    }

    // Without this, a file that lost its key column would be inserted whole, as copies of its rows.
    private void RequireKeyColumns()
    {
        if (grid.Key.FirstOrDefault(field => !reading.Columns.Fields.Contains(field)) is { } missing)
        {
            throw EditErrors.At(
                ErrorCode.InvalidRow,
                InputPath.Root["mode"],
                $"An upsert finds rows by their key, but the file has no column {ErrorText.Quote(missing.Name)}. Add it, or use 'insert'.");
        }
    }

    private bool TryAddKey(FileRow row, List<IReadOnlyList<Literal>?> keys)
    {
        try
        {
            keys.Add(rows.ReadKey(row));
            return true;
        }
        catch (RequestException error)
        {
            errors.Add(row.Location, error);
            return false;
        }
    }

    private async Task ApplyAsync(RowLocation location, Change change, StoredRow? before)
    {
        if (before is not null && change.Cells.Count == 0)
        {
            return;
        }

        var binder = edit.Binder;
        try
        {
            if (before is null || binder.FindChanged(change, before).Count > 0)
            {
                EditService.RequireAllowed(grid, change.Action);
                await WriteOrValidateAsync(location, change, before);
            }
        }
        catch (RequestException error) when (ImportErrors.IsAboutRow(error))
        {
            errors.Add(location, error);
        }

        binder.Errors.ForEach(error => errors.Add(location, ErrorCode.InvalidRow, error));
        binder.Errors.Clear();
    }

    private async Task WriteOrValidateAsync(RowLocation location, Change change, StoredRow? before)
    {
        if (staging is null && !errors.HasAny)
        {
            if (await edit.ApplyAsync(change))
            {
                Count(change.Action);
            }

            return;
        }

        // An application's edit steps may still correct a row, so it cannot be validated without running them.
        if (grid.Extensions.EditSteps.Count > 0)
        {
            return;
        }

        var write = edit.Binder.Bind(change, before);
        fields.Clear();
        fields.AddRange(write.Cells.Select(cell => cell.Field));
        texts.Clear();
        texts.AddRange(change.Key?.Parts.Select(part => part.Text) ?? []);
        texts.AddRange(write.Cells.Select(cell => cell.Value?.Text));
        Stage(location, change.Action);
    }

    private void Stage(RowLocation location, ChangeAction action)
    {
        if (!errors.HasAny)
        {
            staging!.Add(location, action, fields, [.. texts]);
            Count(action);
        }
    }

    private void Count(ChangeAction action)
    {
        inserted += action is ChangeAction.Insert ? 1 : 0;
        updated += action is ChangeAction.Update ? 1 : 0;
    }
}
