using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Bulk;

/// <summary>How many rows a statement wrote, and whether the caller can still see every one of them.</summary>
internal readonly record struct SetResult(long Count, bool AreVisible);

/// <summary>Runs statements that write many rows, under a savepoint that lets the caller try another way.</summary>
internal sealed class SetWriter(Grid grid, SetSql sql, ISqlRowTransaction transaction)
{
    private const string Savepoint = "gridapi_set";

    private readonly Session session = transaction.Session;

    public Task BeginAsync() => session.ControlAsync($"SAVEPOINT {Savepoint}");

    public Task ReleaseAsync() => session.ControlAsync($"RELEASE {Savepoint}");

    public Task RollBackAsync() => session.ControlAsync($"ROLLBACK TO {Savepoint}; RELEASE {Savepoint}");

    /// <summary>Runs an INSERT, UPDATE or DELETE of <see cref="SetSql.Target"/>. Event streams get a <c>reset</c>, not each row.</summary>
    public async Task<SetResult> WriteAsync(ChangeAction action, string write, SqlScope scope)
    {
        var checksPolicy = grid.Policy is not null && action is not ChangeAction.Delete;
        long count;
        List<string> keyLists;
        await using (var reader = await session.QueryAsync(
            transaction.Notifications.SuppressTrigger(), sql.WithRowCount(write, scope, checksPolicy)))
        {
            await reader.NextResultAsync(session.Cancellation);
            await reader.ReadAsync(session.Cancellation);
            count = reader.GetInt64(0);
            keyLists = count == 0 ? [] : [.. Enumerable.Range(1, reader.FieldCount - 1).Select(reader.GetString)];
        }

        if (count > 0)
        {
            transaction.Notifications.Add(ChangeNotification.Reset, null, null);
        }

        return new(count, keyLists.Count == 0 || await session.ScalarAsync<long>(sql.CountVisible(keyLists)) == count);
    }
}
