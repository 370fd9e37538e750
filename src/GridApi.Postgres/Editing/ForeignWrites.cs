using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>The checks that an edit needs where rows are in foreign tables. For any other grid they send no statement.</summary>
internal sealed class ForeignWrites(Grid grid, Session session, EditSql sql)
{
    private const string Savepoint = "gridapi_foreign";

    private readonly TableWriteInfo table = grid.Editing!.Table;

    /// <summary>
    /// Runs a write, and explains its rejection by the remote table's constraints. Those are read only then, so the write runs under a
    /// savepoint that keeps the transaction usable.
    /// </summary>
    public async Task<T> RunAsync<T>(RowWrite write, Func<Task<T>> run)
    {
        if (table.ForeignTables.Count == 0)
        {
            return await run();
        }

        await session.ControlAsync($"SAVEPOINT {Savepoint}");
        try
        {
            var result = await run();
            await session.ControlAsync($"RELEASE {Savepoint}");
            return result;
        }
        catch (Exception failure) when (CauseOf(failure) is { SqlState: PostgresErrorCodes.FeatureNotSupported } && MayMove(write))
        {
            // PostgreSQL also refuses some moves from a local partition to a foreign one.
            throw CannotMove(write);
        }
        catch (Exception failure) when (CauseOf(failure) is { } error && MayBeOfRemoteConstraint(error))
        {
            var valuePath = DatabaseErrors.OriginOf(error, session);
            await session.ControlAsync($"ROLLBACK TO {Savepoint}");
            var remote = await new RemoteConstraints(session).ReadAsync(table.ForeignTables);
            throw new WriteErrors(grid) { Remote = remote.ConvertAll(found => found.Constraint) }.Explain(error, [write], valuePath)!;
        }
    }

    /// <summary>
    /// Throws if an update has left its row in the wrong partition. postgres_fdw changes a row in place whatever its partition key
    /// becomes, and queries on that key then miss it. Moving it here could lose it, since the servers commit one after the other.
    /// </summary>
    public async Task RequireInPartitionAsync(RowWrite write, WriteResult result)
    {
        if (!MayMove(write) || result is not { Key: { } key, IsStale: false })
        {
            return;
        }

        var bounds = await session.ScalarAsync<string>(sql.PartitionBounds(key.Predicate));
        if (!await session.ScalarAsync<bool>(sql.IsWithin(key.Predicate, bounds)))
        {
            throw CannotMove(write);
        }
    }

    /// <summary>Throws if a dry run that has passed every check could still fail at a remote server's commit.</summary>
    public async Task RequireDryRunIsCompleteAsync()
    {
        if (table.ForeignTables.Count > 0
            && (await new RemoteConstraints(session).ReadAsync(table.ForeignTables)).Exists(constraint => constraint.IsDeferred))
        {
            throw RequestException.Invalid(
                InputPath.Root["dryRun"],
                "A remote table of this grid has a constraint that only a commit checks, so a dry run cannot tell whether the change "
                + "would be saved. Send it without dryRun, or ask the server's operator to make that constraint INITIALLY IMMEDIATE.");
        }
    }

    // SaveChanges wraps the database's error.
    private static PostgresException? CauseOf(Exception failure) =>
        failure is RequestException ? null : failure as PostgresException ?? failure.InnerException as PostgresException;

    // postgres_fdw passes on no constraint's name. A missing value's message names its column.
    private static bool MayBeOfRemoteConstraint(PostgresException error) =>
        error is { SqlState: ['2', '3', ..] and not PostgresErrorCodes.NotNullViolation, ConstraintName: null };

    private bool MayMove(RowWrite write) =>
        write.Change.Action is ChangeAction.Update && table.ForeignTables.Count > 0 && PartitionFields(write).Any();

    private IEnumerable<Field> PartitionFields(RowWrite write) =>
        write.Cells.Select(cell => cell.Field).Where(field => table.PartitionColumns.Contains(field.Column));

    private RequestException CannotMove(RowWrite write) => EditErrors.At(
        ErrorCode.InvalidRow,
        write.Change.PathOf(PartitionFields(write).First()),
        "This value belongs in another partition, and a row cannot move to or from a remote server. Add a new row, and delete this one.");
}
