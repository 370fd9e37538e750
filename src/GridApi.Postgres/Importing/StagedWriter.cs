using System.Data;
using System.Diagnostics;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Bulk;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Importing.Files;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Importing;

/// <summary>
/// Moves the staged rows into the grid's table, with one statement for each shape of row. PostgreSQL does not say which row broke a
/// constraint. So if a statement fails, or writes too few rows, everything is undone and the rows are bisected: each half is tried by
/// itself, and kept if it succeeds. A single row is written as a single edit, which either names the cell at fault, or finds that a
/// trigger stored the row in its own way.
/// </summary>
internal sealed class StagedWriter(Grid grid, StagingTable staging, ManyRowsEdit edit, ImportErrors errors)
{
    private const int MaxShapesWithoutIndex = 4;

    // Each further error takes more statements to find, and one is enough to reject the file.
    private static readonly TimeSpan MaxSearchAfterError = TimeSpan.FromSeconds(2);

    private readonly StagingSql sql = new(grid, edit.Sql);
    private readonly SetWriter writer = new(grid, edit.Sql, edit.Transaction);
    private readonly ISqlRowTransaction transaction = edit.Transaction;
    private long? firstErrorAt;

    private bool HasGivenUp => errors.IsFull || (firstErrorAt is { } since && Stopwatch.GetElapsedTime(since) > MaxSearchAfterError);

    public async Task RunAsync()
    {
        var shapes = staging.Shapes.ToList();
        if (shapes.Count > MaxShapesWithoutIndex)
        {
            await staging.IndexAsync();
        }

        if (await TryAsync(() => WriteAllAsync(shapes)))
        {
            return;
        }

        await staging.IndexAsync();

        // A deferred constraint must fail with its row, for that row to be found.
        await transaction.CheckDeferredAsync([]);
        foreach (var shape in shapes)
        {
            await BisectAsync(shape, 0, shape.Rows.Count);
        }
    }

    private async Task<bool> WriteAllAsync(List<RowShape> shapes)
    {
        foreach (var shape in shapes)
        {
            if (!await WriteAsync(shape, 0, shape.Rows.Count))
            {
                return false;
            }
        }

        await transaction.Session.ExecuteAsync(Statement.Command("SET CONSTRAINTS ALL IMMEDIATE"));
        return true;
    }

    private async Task<bool> WriteAsync(RowShape shape, int start, int count)
    {
        var (write, scope) = sql.Write(shape, shape.Rows[start], shape.Rows[start + count - 1]);
        return await writer.WriteAsync(shape.Action, write, scope) == new SetResult(count, AreVisible: true);
    }

    /// <summary>Runs writes under a savepoint, and keeps them only if they succeed.</summary>
    private async Task<bool> TryAsync(Func<Task<bool>> write)
    {
        await writer.BeginAsync();
        bool succeeded;
        try
        {
            succeeded = await write();
        }
        catch (PostgresException error) when (!WriteErrors.IsOutage(error))
        {
            // Some extensions call bad input an internal error, after which Npgsql closes the connection.
            if (transaction.Session.Connection.State is not ConnectionState.Open)
            {
                throw EditErrors.At(
                    ErrorCode.InvalidRow, InputPath.Root, "An extension of the database cannot read one of the file's values.");
            }

            succeeded = false;
        }

        await (succeeded ? writer.ReleaseAsync() : writer.RollBackAsync());
        return succeeded;
    }

    private async Task BisectAsync(RowShape shape, int start, int count)
    {
        if (HasGivenUp)
        {
            return;
        }

        if (count == 1)
        {
            var (location, write) = await staging.ReadAsync(shape, shape.Rows[start]);
            await writer.BeginAsync();
            await (await TryWriteOneAsync(location, write) ? writer.ReleaseAsync() : writer.RollBackAsync());
            return;
        }

        var half = count / 2;
        foreach (var (from, length) in new[] { (start, half), (start + half, count - half) })
        {
            if (length == 1 || HasGivenUp || !await TryAsync(() => WriteAsync(shape, from, length)))
            {
                await BisectAsync(shape, from, length);
            }
        }
    }

    private async Task<bool> TryWriteOneAsync(RowLocation location, RowWrite write)
    {
        try
        {
            if (write.Change.Key is { } key && await transaction.LockAsync(key, []) is null)
            {
                throw EditErrors.NoRow(grid, key);
            }

            foreach (var cell in write.Cells)
            {
                if (await transaction.CheckValueAsync(cell) is { } message)
                {
                    throw EditErrors.At(ErrorCode.InvalidRow, write.Change.PathOf(cell.Field), message);
                }
            }

            var result = await transaction.WriteAsync(PolicyDefaults.Fill(write, grid));
            if (grid.Policy is not null && (result.Key is null || await transaction.ReadAsync(result.Key) is null))
            {
                throw EditErrors.NotVisible(write.Change);
            }

            transaction.ForgetRows();
            return true;
        }
        catch (RequestException error) when (ImportErrors.IsAboutRow(error))
        {
            errors.Add(location, error);
            firstErrorAt ??= Stopwatch.GetTimestamp();
            return false;
        }
    }
}
