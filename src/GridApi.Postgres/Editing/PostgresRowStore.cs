using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Editing;

internal sealed class PostgresRowStore(Database database, Func<ServedGrids> served) : IRowStore
{
    public Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work, CancellationToken ct)
    {
        var start = new WriteStart();
        async Task<T> RunAsync(Session session)
        {
            try
            {
                await start.BeginAsync(session);
                var notices = new NoticeSender(grid.Table, NoticeColumns.Of(grid.Table, served()))
                {
                    IsEnabled = served().Settings.Events.IsEnabled,
                };
                return await work(new RowTransaction(grid, session, new(grid, database.Text), notices));
            }
            catch (PostgresException error) when (WriteErrors.OfTransaction(error) is { } refusal)
            {
                throw refusal;
            }
        }

        return start.RunAsync(() => database.WriteAsync(grid.Limits.Timeout(), RunAsync, ct), database.PoolSize);
    }
}
