using System.Data;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>Runs an edit's statements. Each sees what was committed before it, so a row read after its lock is the latest.</summary>
internal sealed class RowTransaction(Grid grid, Session session, EditSql sql, NotificationSender notifications) : ISqlRowTransaction
{
    private readonly WriteErrors errors = new(grid);
    private readonly RowReader rows = new(grid, session, sql, notifications);
    private readonly Dictionary<string, RowState?> states = [];

    public Session Session => session;

    public NotificationSender Notifications => notifications;

    public ForeignWrites Foreign { get; } = new(grid, session, sql);

    public void ForgetRows() => states.Clear();

    public async Task<StoredRow?> LockAsync(InputKey key, IReadOnlyList<RowPredicate> predicates)
    {
        // The lock can miss a row that the read then finds. Either the row was inserted in between, and a second try locks it, or the
        // role may not update it.
        var canLock = grid.Editing!.Table.CanLock;
        Statement[] locking = canLock ? [sql.Lock(key.Predicate)] : [];
        for (var tries = 1; ; tries++)
        {
            await using var reader = await session.QueryAsync(
                [.. locking, sql.SelectState(key.Predicate, notifications), sql.Read(key.Predicate, predicates)]);
            var isLocked = canLock && await reader.ReadAsync(session.Cancellation);
            if (canLock)
            {
                await reader.NextResultAsync(session.Cancellation);
            }

            var state = await rows.ReadStateAsync(reader);
            await reader.NextResultAsync(session.Cancellation);
            var row = await rows.ReadRowAsync(reader, key.Path);
            if (row is null || isLocked || (!canLock && state is not null) || tries == 2)
            {
                states[key.Text] = state is null ? null : state with { IsLocked = isLocked };
                return state is null ? null : row;
            }
        }
    }

    public Task<StoredRow?> ReadAsync(InputKey key) => rows.ReadRowAsync(sql.Read(key.Predicate, []), key.Path);

    /// <summary>A change's row as it was last locked, or null for an insert. Throws if the change may not be tried on that row.</summary>
    public RowState? RequireWritable(Change change)
    {
        var state = change.Key is null ? null : states[change.Key.Text];
        if (state is { IsLocked: false } && change.Action is ChangeAction.Update)
        {
            throw EditErrors.Declined(change.Key!.Path);
        }

        if (state is { IsRepeated: true })
        {
            throw EditErrors.NotUnique(change.Path);
        }

        return state;
    }

    public async Task<string?> CheckValueAsync(Assignment cell)
    {
        if (sql.Probe(cell) is not { } probe)
        {
            return null;
        }

        try
        {
            await using var reader = await session.QueryAsync(
                Statement.Command("SAVEPOINT probe"), probe, Statement.Command("RELEASE probe"));
            return await reader.ReadAsync(session.Cancellation) && reader.GetBoolean(0) ? null : EditErrors.CannotHold;
        }
        catch (PostgresException error) when (!WriteErrors.IsOutage(error))
        {
            // Some extensions call bad input an internal error, after which Npgsql closes the connection.
            if (session.Connection.State is not ConnectionState.Open)
            {
                throw EditErrors.At(ErrorCode.InvalidRow, cell.Value?.Origin ?? InputPath.Root, EditErrors.CannotHold);
            }

            await session.ControlAsync("ROLLBACK TO probe");
            return errors.OfValue(error);
        }
    }

    public async Task<WriteResult> WriteAsync(RowWrite write)
    {
        var result = await RunAsync(write);
        await Foreign.RequireInPartitionAsync(write, result);

        // If the key is not unique, another row could be read back in place of this one, and pass the policy's check for it.
        var isEnforced = grid.Key.Select(field => field.Column).SequenceEqual(grid.Table.PrimaryKey);
        if (!isEnforced && result.Key is { } key && await session.ScalarAsync<bool>(sql.IsKeyRepeated(key.Predicate)))
        {
            throw EditErrors.At(ErrorCode.Conflict, write.Change.Path, "Another row has this key already.");
        }

        return result;
    }

    public Task DeferConstraintsAsync() => session.ExecuteAsync(Statement.Command("SET CONSTRAINTS ALL DEFERRED"));

    public async Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes)
    {
        try
        {
            await session.ExecuteAsync(Statement.Command("SET CONSTRAINTS ALL IMMEDIATE"));
        }
        catch (PostgresException error) when (errors.Explain(error, writes, null) is { } rejection)
        {
            throw rejection;
        }
    }

    public Task FinishDryRunAsync() => Foreign.RequireDryRunIsCompleteAsync();

    public Task CommitAsync(IReadOnlyList<SavedChange> changes) => CommitAsync(() => session.ControlAsync("COMMIT"));

    /// <summary>Sends the change notifications, and then commits by calling <paramref name="commit"/>.</summary>
    public async Task CommitAsync(Func<Task> commit)
    {
        await session.ExecuteAsync(notifications.Send());
        try
        {
            await commit();
        }
        catch (Exception error) when (grid.Editing!.Table.ForeignTables.Count > 0 && error is OperationCanceledException or NpgsqlException)
        {
            // The cause is left out, so that the retry policy cannot mistake this for a failure that is safe to repeat.
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                "The commit failed. The table's servers commit one after the other, so some of the changes may have been saved. "
                + "Read the rows before you try again.");
        }
        catch (Exception error) when (error is OperationCanceledException or NpgsqlException { IsTransient: true })
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                "The database did not confirm the commit, so all of the changes were saved or none. Read the rows before you try again.",
                error);
        }
    }

    private async Task<WriteResult> RunAsync(RowWrite write)
    {
        try
        {
            var executor = new WriteExecutor(grid, session, sql, notifications, write, RequireWritable(write.Change));
            return await Foreign.RunAsync(write, executor.RunAsync);
        }
        catch (PostgresException error) when (errors.Explain(error, [write], DatabaseErrors.OriginOf(error, session)) is { } rejection)
        {
            throw rejection;
        }
    }
}
