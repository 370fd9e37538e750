using GridApi.Core.Editing;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Editing;

/// <summary>
/// Decides whether one write took effect, where its statement returned no key. PostgreSQL gives the same result when a trigger or a rule
/// did the work and when it skipped the write, so the rows are compared before and after. An update or a delete took effect if its row
/// has changed or gone. An insert did if its row has appeared, in the grid's table or in one with the same columns. A write to any other
/// table proves nothing, since a trigger that skips a write may log that.
/// </summary>
internal sealed class WriteVerifier(Grid grid, Session session, EditSql sql, RowReader rows, RowWrite write)
{
    private RowState? before;
    private InputKey? lastKey;

    /// <summary>Whether the write runs under the savepoint of <see cref="SavepointSql"/>.</summary>
    public bool HasSavepoint { get; init; }

    /// <summary>The key that the row should have afterwards; null where the database chooses a part of it.</summary>
    public InputKey? ExpectedKey { get; } = KeyAfter(grid, write);

    private Condition HasKey => Condition.All(grid.Key.Select(part => new NullPredicate(new FieldOperand(part)).Negate()));

    /// <summary>Notes the state before the write. The row is null for an insert.</summary>
    public async Task PrepareAsync(RowState? row)
    {
        before = row;
        if (write.Change.Action is not ChangeAction.Insert || !grid.Editing!.Table.Intercepted.Contains(ChangeAction.Insert))
        {
            return;
        }

        if (ExpectedKey is not null)
        {
            before = await rows.ReadRowStateAsync(ExpectedKey);
        }
        else if (HasSavepoint && !grid.Table.HasRowAddress)
        {
            lastKey = (await LastKeysAsync(HasKey, null, 1)).FirstOrDefault();
        }
    }

    /// <summary>
    /// The write's result. Throws if it was declined. <paramref name="isCounted"/> says whether PostgreSQL reported a row as written.
    /// </summary>
    public async Task<WriteResult> VerifyAsync(bool isCounted)
    {
        var result = write.Change.Key is { } key ? await VerifyChangeAsync(key, isCounted) : await VerifyInsertAsync(isCounted);
        return result ?? throw EditErrors.Declined(write.Change.Path);
    }

    private static InputKey? KeyAfter(Grid grid, RowWrite write)
    {
        var parts = grid.Key
            .Select((field, index) => write.Cells.FirstOrDefault(cell => cell.Field.Column == field.Column)?.Value is { } input
                ? input with { Type = SqlScope.ComparedAs(field.Type) }
                : write.Change.Key?.Parts[index])
            .OfType<Literal>().ToList();
        return parts.Count == grid.Key.Count ? InputKey.Of(parts, grid, write.Change.Path) : null;
    }

    private async Task<WriteResult?> VerifyChangeAsync(InputKey key, bool isCounted)
    {
        if (isCounted)
        {
            return new(ExpectedKey);
        }

        var after = await rows.ReadRowStateAsync(key);
        if (after?.Fingerprint == before!.Fingerprint)
        {
            // A trigger such as suppress_redundant_updates_trigger skips an update that would change nothing.
            var isRedundant = write.Change.Action is ChangeAction.Update && await session.ScalarAsync<bool>(sql.HoldsAlready(write));
            return isRedundant ? new(key) : null;
        }

        return new(ExpectedKey) { IsStale = !before.IsLocked && !await IsOwnChangeAsync(key, after) };
    }

    private async Task<bool> IsOwnChangeAsync(InputKey key, RowState? after) =>
        await SavepointIdAsync() is { } id
        && (after is null || !grid.Table.HasRowAddress || (await LastKeysAsync(key.Predicate, id, 1)).Count > 0);

    private async Task<WriteResult?> VerifyInsertAsync(bool isCounted)
    {
        var id = await SavepointIdAsync();
        if (HasSavepoint && id is null)
        {
            return isCounted ? new(Key: null) : null;
        }

        if (await FindInsertedAsync(id) is { } key)
        {
            return new(key);
        }

        return isCounted || (id is not null && await IsInSimilarTableAsync(id)) ? new(Key: null) : null;
    }

    private async Task<InputKey?> FindInsertedAsync(string? savepointId)
    {
        if (savepointId is not null && grid.Table.HasRowAddress)
        {
            return (await LastKeysAsync(ExpectedKey?.Predicate ?? HasKey, savepointId, 1)).FirstOrDefault();
        }

        if (ExpectedKey is not null)
        {
            return await rows.ReadRowStateAsync(ExpectedKey) is { } after && after.Fingerprint != before?.Fingerprint ? ExpectedKey : null;
        }

        if (savepointId is null || grid.Key is not [var keyField])
        {
            return null;
        }

        // A view does not show who wrote a row. The new row is taken to be the only one past the previous last key with the input
        // values.
        var isNew = lastKey is null ? HasKey : new Comparison(new FieldOperand(keyField), Op.Gt, lastKey.Parts[0]);
        var sameValues = write.Cells
            .Where(cell => cell is { Value: not null, Field.Type.Kind: FieldType.Text or FieldType.Integer or FieldType.Uuid })
            .Select(cell => new Comparison(new FieldOperand(cell.Field), Op.Eq, cell.Value!));
        return await LastKeysAsync(Condition.All([isNew, .. sameValues]), null, 2) is [var only] ? only : null;
    }

    private async Task<bool> IsInSimilarTableAsync(string savepointId)
    {
        foreach (var table in await rows.ListAsync(SavepointSql.TablesLike(grid.Table), row => row.GetString(0)))
        {
            if (await session.ScalarAsync<bool>(SavepointSql.WroteAny(table, savepointId)))
            {
                return true;
            }
        }

        return false;
    }

    private async Task<string?> SavepointIdAsync() =>
        HasSavepoint ? (await rows.ListAsync(SavepointSql.Id, row => row.IsDBNull(0) ? null : row.GetString(0)))[0] : null;

    private Task<List<InputKey>> LastKeysAsync(Condition predicate, string? savepointId, int limit) =>
        rows.ListAsync(sql.LastKeys(predicate, savepointId, limit), row => rows.ReadKey(row, write.Change.Path)!);
}
