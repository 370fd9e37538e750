using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>
/// Runs one write, and collects its change notification. Usually RETURNING gives the outcome. Where it gives no key, or a rule forbids
/// it, <see cref="WriteVerifier"/> finds out what happened. After a write to a view or under a rule, the row is looked up again, since
/// it may have left the view or survived its delete.
/// </summary>
internal sealed class WriteExecutor(
    Grid grid, Session session, EditSql sql, NotificationSender notifications, RowWrite write, RowState? before)
{
    private readonly RowReader rows = new(grid, session, sql, notifications);
    private readonly Change change = write.Change;
    private readonly bool isIntercepted = grid.Editing!.Table.Intercepted.Contains(write.Change.Action);
    private readonly bool hasRule = grid.Editing!.Table.Rewritten.Contains(write.Change.Action);

    public async Task<WriteResult> RunAsync()
    {
        // A locked row can be changed only by this write, so no savepoint is needed to tell who changed it.
        var hasSavepoint = hasRule || (isIntercepted && before is not { IsLocked: true });
        var verifier = new WriteVerifier(grid, session, sql, rows, write) { HasSavepoint = hasSavepoint };
        await verifier.PrepareAsync(before);
        var returned = await ExecuteAsync(hasSavepoint);
        if (returned is { Key: null } && !(isIntercepted && grid.Table.Kind is TableKind.View))
        {
            var missing = grid.Key.FirstOrDefault(field => write.Cells.All(cell => cell.Field.Column != field.Column)) ?? grid.Key[0];
            throw EditErrors.At(ErrorCode.InvalidRow, change.PathOf(missing), AssignmentValidator.NeedsValue);
        }

        var isCounted = returned is not null || session.RowsPassed(1) > 0;
        var result = returned?.Key is { } key ? new(key) : await verifier.VerifyAsync(isCounted);
        if (hasSavepoint)
        {
            await session.ControlAsync($"RELEASE {SavepointSql.Name}");
        }

        if (result.Key is null || result.IsStale)
        {
            return result;
        }

        if (returned?.Key is not null && !hasRule && grid.Table.Kind is not TableKind.View)
        {
            AddNotification(notifications, before?.NotificationRow, change.Action is ChangeAction.Delete ? null : returned.NotificationRow);
            return result;
        }

        var after = await rows.ReadRowStateAsync(result.Key);
        AddNotification(notifications, before?.NotificationRow, after?.NotificationRow);
        if (after is not null || change.Action is ChangeAction.Delete || returned?.Columns is not { } columns)
        {
            return result;
        }

        var outside = await rows.ReadRowAsync(sql.ReadReturned(columns), change.Path);
        if (outside is null)
        {
            throw EditErrors.NotVisible(change);
        }

        return result with { OutsideView = outside };
    }

    /// <summary>
    /// Adds the notification for what really happened to the row. A trigger or a view may have done something else than was asked.
    /// </summary>
    public static void AddNotification(NotificationSender notifications, string? before, string? after)
    {
        if (before is not null)
        {
            notifications.Add(after is null ? "delete" : "update", before, after);
        }
        else if (after is not null)
        {
            notifications.Add("insert", null, after);
        }
    }

    private async Task<ReturnedRow?> ExecuteAsync(bool hasSavepoint)
    {
        var fingerprint = before is { IsLocked: false } ? before.Fingerprint : null;
        Statement[] savepoint = hasSavepoint ? [Statement.Command($"SAVEPOINT {SavepointSql.Name}")] : [];
        try
        {
            await using var reader = await session.QueryAsync(
                [notifications.SuppressTrigger(), .. savepoint, sql.Write(write, notifications, fingerprint)]);
            await reader.NextResultAsync(session.Cancellation);
            return await ReadReturnedAsync(reader);
        }
        catch (PostgresException error) when (hasRule && error.SqlState is PostgresErrorCodes.FeatureNotSupported)
        {
            // PostgreSQL rejects RETURNING under an INSTEAD rule that has none, before it runs anything.
            await session.ControlAsync($"ROLLBACK TO {SavepointSql.Name}");
            await session.ExecuteAsync(sql.Write(write, null, fingerprint));
            return null;
        }
    }

    private async Task<ReturnedRow?> ReadReturnedAsync(NpgsqlDataReader reader)
    {
        if (!await reader.ReadAsync(session.Cancellation))
        {
            return null;
        }

        var count = grid.Key.Count;
        var row = new ReturnedRow(
            rows.ReadKey(reader, change.Path), reader.GetString(count), reader.IsDBNull(count + 1) ? null : reader.GetString(count + 1));
        if (await reader.ReadAsync(session.Cancellation))
        {
            throw EditErrors.NotUnique(change.Path);
        }

        return row;
    }

    private sealed record ReturnedRow(InputKey? Key, string NotificationRow, string? Columns);
}
