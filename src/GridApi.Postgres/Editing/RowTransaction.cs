using System.Data;
using GridApi.Core.Binding.Values;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>Runs an edit's statements. Each sees what was committed before it, so a row read after its lock is the latest.</summary>
internal sealed class RowTransaction(Grid grid, Session session, EditSql sql, NoticeSender notices) : IRowTransaction
{
    private const string NotUnique = "Several rows have this key, so none can be edited by it.";
    private const string Declined = "The database declined to make this change.";

    private readonly WriteErrors errors = new(grid);

    public async Task<StoredRow?> LockAsync(SentKey key, IReadOnlyList<RowTest> tests)
    {
        // A row that is read but was not locked has appeared between the two, or row security lets the role only read it.
        for (var tries = 0; tries < 2; tries++)
        {
            await using var reader = await session.QueryAsync(sql.Lock(key.Test), sql.Read(key.Test, tests));
            var isLocked = await reader.ReadAsync(session.Cancellation);
            await reader.NextResultAsync(session.Cancellation);
            var row = await ReadRowAsync(reader, key);
            if (row is null || isLocked)
            {
                return row;
            }
        }

        throw EditRefusals.At(ErrorCode.Forbidden, key.Place, Declined);
    }

    public async Task<StoredRow?> ReadAsync(SentKey key)
    {
        await using var reader = await session.QueryAsync(sql.Read(key.Test, []));
        return await ReadRowAsync(reader, key);
    }

    public async Task<bool> CanHoldAsync(Assignment cell)
    {
        if (sql.Probe(cell) is not { } probe)
        {
            return true;
        }

        try
        {
            await using var reader = await session.QueryAsync(new("SAVEPOINT probe"), probe, new("RELEASE probe"));
            return await reader.ReadAsync(session.Cancellation) && reader.GetBoolean(0);
        }
        catch (PostgresException error) when (!WriteErrors.IsOutage(error))
        {
            // Some extensions call bad input an internal error, after which Npgsql closes the connection.
            if (session.Connection.State is not ConnectionState.Open)
            {
                throw EditRefusals.At(ErrorCode.InvalidRow, cell.Value?.Origin ?? Place.Root, EditRefusals.CannotHold);
            }

            await session.ControlAsync("ROLLBACK TO probe");
            return false;
        }
    }

    public async Task<SentKey> WriteAsync(RowWrite write)
    {
        var key = await RunAsync(write);

        // Under a key that repeats, another row could be read back in place of this one, and pass for it under a policy.
        var isEnforced = grid.Key.Select(field => field.Column).SequenceEqual(grid.Table.PrimaryKey);
        return !isEnforced && await session.ScalarAsync<bool>(sql.Repeats(key.Test))
            ? throw EditRefusals.At(ErrorCode.Conflict, write.Change.Place, "Another row has this key already.")
            : key;
    }

    public async Task CheckDeferredAsync(IReadOnlyList<RowWrite> writes)
    {
        try
        {
            await session.ExecuteAsync(new Statement("SET CONSTRAINTS ALL IMMEDIATE"));
        }
        catch (PostgresException error) when (errors.Explain(error, writes, null) is { } refusal)
        {
            throw refusal;
        }
    }

    public Task CommitAsync(IReadOnlyList<SavedChange> changes) => CommitAsync(() => session.ControlAsync("COMMIT"));

    /// <summary>Sends the notices, and then commits in that way.</summary>
    public async Task CommitAsync(Func<Task> commit)
    {
        await session.ExecuteAsync(notices.Send());
        try
        {
            await commit();
        }
        catch (Exception error) when (error is OperationCanceledException or NpgsqlException { IsTransient: true })
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                "The database did not confirm the commit, so all of the changes were saved or none. Read the rows before you try again.",
                error);
        }
    }

    private async Task<SentKey> RunAsync(RowWrite write)
    {
        var (place, action) = (write.Change.Place, write.Change.Action);
        Statement[] readOld = action is ChangeAction.Update ? [sql.ReadForNotice(write.Change.Key!.Test, notices)] : [];
        try
        {
            await using var reader = await session.QueryAsync([notices.Claim(), .. readOld, sql.Write(write, notices)]);
            await reader.NextResultAsync(session.Cancellation);
            string? old = null;
            if (readOld.Length > 0)
            {
                old = await reader.ReadAsync(session.Cancellation) ? reader.GetString(0) : null;
                await reader.NextResultAsync(session.Cancellation);
            }

            if (!await reader.ReadAsync(session.Cancellation))
            {
                throw EditRefusals.At(ErrorCode.Forbidden, place, Declined);
            }

            var (key, row) = (ReadKey(reader, write.Change), reader.GetString(grid.Key.Count));
            var isDelete = action is ChangeAction.Delete;
            notices.Add(action.ToString().ToLowerInvariant(), isDelete ? row : old, isDelete ? null : row);
            return await reader.ReadAsync(session.Cancellation) ? throw EditRefusals.At(ErrorCode.Conflict, place, NotUnique) : key;
        }
        catch (PostgresException error) when (errors.Explain(error, [write], DatabaseErrors.OriginOf(error, session)) is { } refusal)
        {
            throw refusal;
        }
    }

    private async Task<StoredRow?> ReadRowAsync(NpgsqlDataReader reader, SentKey key)
    {
        if (!await reader.ReadAsync(session.Cancellation))
        {
            return null;
        }

        var (fields, count) = (sql.Fields, sql.Fields.Count);
        using var writer = new RowWriter(fields, [], []);
        var cells = Enumerable.Range(0, count - 1)
            .ToDictionary(ordinal => fields[ordinal].Name, ordinal => StoredRow.Spell(json => writer.WriteCell(reader, ordinal, json)));
        var row = new StoredRow(grid, cells, reader.GetString(count - 1))
        {
            Passes = [.. Enumerable.Range(count, reader.FieldCount - count).Select(reader.GetBoolean)],
        };
        return await reader.ReadAsync(session.Cancellation) ? throw EditRefusals.At(ErrorCode.Conflict, key.Place, NotUnique) : row;
    }

    private SentKey ReadKey(NpgsqlDataReader reader, Change change)
    {
        using var cells = new CellBuffer();
        var parts = grid.Key.Select((field, ordinal) => reader.IsDBNull(ordinal)
            ? throw EditRefusals.At(ErrorCode.InvalidRow, change.PlaceOf(field), Core.Validation.AssignmentValidator.NeedsValue)
            : new Literal(cells.ReadLiteral(reader, ordinal, CellFormats.For(field.Type)), SqlScope.ComparedAs(field.Type), change.Place))
            .ToList();
        return SentKey.Of(parts, grid, change.Place);
    }
}
