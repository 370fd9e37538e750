using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Bulk;

/// <summary>
/// Runs one bulk edit inside a transaction. It counts the matching rows, and writes them with one statement. If that writes a different
/// number of rows, someone may have changed one meanwhile, so it is rolled back and tried again with the rows locked first. If the
/// numbers still differ, a trigger or row-level security has redirected or skipped some rows. Each row is then written as a single edit,
/// which can tell those apart. So are the rows of a grid that <see cref="SetSql.CanWriteManyRows"/> rules out.
/// </summary>
internal sealed class BulkExecutor(Grid grid, BulkRequest request, Condition filter, ManyRowsEdit edit)
{
    private readonly BulkSql sql = new(grid, edit.Sql, filter);
    private readonly Session session = edit.Transaction.Session.Within(grid.Limits);
    private readonly Change change = request.Change;

    // A placeholder row to validate the values against once: it differs in every cell and passes every editableWhen. SQL checks the real
    // rows.
    private readonly StoredRow placeholderRow = new(grid, new Dictionary<string, string>(), Version: null)
    {
        PredicateResults = [.. edit.Binder.Predicates.Select(_ => true)],
    };

    /// <summary>Runs the edit, and returns the number of matching rows.</summary>
    public async Task<long> RunAsync()
    {
        var permitted = change.Cells.Where(cell => edit.Binder.RulesIfEditable(cell, placeholderRow) is not null).ToList();
        await edit.Transaction.DeferConstraintsAsync();

        // The single statement compares each row's xmin, which a role may read only if it may read the row's ctid too.
        var usesSets = edit.Sql.CanWriteManyRows(change.Action) && grid.Table.HasRowAddress;
        var bulk = usesSets ? await BindAsync(permitted) : null;
        RejectErrors();

        var count = bulk is null ? null : await TryWriteSetAsync(bulk);
        if (count is null)
        {
            request.RequireCount(await session.ScalarAsync<long>(sql.Count(null)), grid.Limits);
            if (edit.Sql.CanLockManyRows)
            {
                await session.ExecuteAsync(sql.Lock());
            }

            count = bulk is null ? null : await TryWriteSetAsync(bulk);
            count ??= await WriteEachAsync();
        }

        await edit.FinishAsync(new(change, [.. change.Cells.Select(cell => new Assignment(cell.Field, null))]), request.IsDryRun);
        return count.Value;
    }

    private async Task<BulkWrite> BindAsync(List<InputCell> cells)
    {
        var binder = edit.Binder;
        var assignments = binder.Bind(change with { Cells = cells }, placeholderRow).Cells;
        var rules = new List<(Assignment, RowPredicate)>();
        foreach (var cell in assignments)
        {
            if (await edit.Transaction.CheckValueAsync(cell) is { } error)
            {
                binder.Reject(change.PathOf(cell.Field), error);
            }

            if (edit.PredicateOf(grid.Editing!.Fields[cell.Field.Name].When) is { } rule)
            {
                rules.Add((cell, rule));
            }
        }

        return new(new(change, assignments), edit.PredicateOf(grid.Editing!.When), rules);
    }

    /// <summary>The number of matching rows, or null if the statement wrote other rows than were counted and has been undone.</summary>
    private async Task<long?> TryWriteSetAsync(BulkWrite bulk)
    {
        var (matching, changing) = await CountAsync(bulk);
        var writer = new SetWriter(grid, edit.Sql, edit.Transaction);
        await writer.BeginAsync();
        SetResult result;
        try
        {
            var (write, scope) = sql.Write(bulk);
            result = await writer.WriteAsync(change.Action, write, scope);
        }
        catch (PostgresException error)
            when (new WriteErrors(grid).Explain(error, [bulk.Write], DatabaseErrors.OriginOf(error, session)) is { } rejection)
        {
            throw rejection;
        }

        if (result.Count != changing)
        {
            await writer.RollBackAsync();
            return null;
        }

        if (!result.AreVisible)
        {
            throw EditErrors.NotVisible(change);
        }

        await writer.ReleaseAsync();
        return matching;
    }

    private async Task<(long Matching, long Changing)> CountAsync(BulkWrite bulk)
    {
        await using var reader = await session.QueryAsync(sql.Count(bulk));
        await reader.ReadAsync(session.Cancellation);
        var matching = reader.GetInt64(0);
        request.RequireCount(matching, grid.Limits);

        string ReadOnly(string what, long count) =>
            FormattableString.Invariant($"{what} is read-only at present in {count:N0} of the {matching:N0} rows. Filter those out.");
        if (reader.GetInt64(2) is > 0 and var readOnlyRows)
        {
            throw EditErrors.At(ErrorCode.Forbidden, InputPath.Root, ReadOnly("Every field", readOnlyRows));
        }

        foreach (var (index, (cell, _)) in bulk.CellRules.Index())
        {
            if (reader.GetInt64(3 + index) is > 0 and var readOnlyCells)
            {
                edit.Binder.Reject(change.PathOf(cell.Field), ReadOnly("This field", readOnlyCells));
            }
        }

        RejectErrors();
        return (matching, reader.GetInt64(1));
    }

    private async Task<long> WriteEachAsync()
    {
        var keys = grid.Table.Distribution is null ? await ListKeysAsync() : await LockEachAsync();
        request.RequireCount(keys.Count, grid.Limits);
        session.Within(grid.Limits with { Cost = null });
        foreach (var key in keys)
        {
            if (key is null)
            {
                throw EditErrors.At(ErrorCode.Conflict, InputPath.Root, "A row has no key. Filter it out.");
            }

            await WriteOneAsync(key);
        }

        return keys.Count;
    }

    private Task<List<InputKey?>> ListKeysAsync()
    {
        var rows = edit.CreateRowReader();
        return rows.ListAsync(sql.Keys(), row => rows.ReadKey(row, InputPath.Root));
    }

    /// <summary>Locks the matching rows one by one, and gives the keys of those that still match once all are locked.</summary>
    private async Task<List<InputKey?>> LockEachAsync()
    {
        var locked = new HashSet<string>();
        foreach (var key in (await ListKeysAsync()).OfType<InputKey>())
        {
            await edit.Transaction.LockAsync(key, []);
            edit.Transaction.ForgetRows();
            locked.Add(key.Text);
        }

        return (await ListKeysAsync()).FindAll(key => key is null || locked.Contains(key.Text));
    }

    private async Task WriteOneAsync(InputKey key)
    {
        try
        {
            await edit.ApplyAsync(change with { Key = key });
            RejectErrors();
        }
        catch (RequestException gone) when (gone.Code == ErrorCode.NotFound && change.Action is ChangeAction.Delete)
        {
            // The delete of an earlier row has cascaded to this one.
        }
        catch (RequestException error) when (error.Errors.Count > 0)
        {
            var row = $"In the row with the key {ErrorText.Quote(key.Text)}: ";
            throw RequestException.Of(error.Code, [.. error.Errors.Select(cause => cause with { Message = row + cause.Message })]);
        }
    }

    private void RejectErrors()
    {
        if (edit.Binder.Errors.Count > 0)
        {
            throw RequestException.Of(ErrorCode.InvalidRow, edit.Binder.Errors);
        }
    }
}
