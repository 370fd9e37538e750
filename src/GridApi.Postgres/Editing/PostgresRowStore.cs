using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Editing;

/// <summary>Stores one request's edits with SQL statements.</summary>
internal sealed class PostgresRowStore(Database database, ServedGrids served, QueryContext context) : IRowStore
{
    public Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work)
    {
        var start = new WriteTransactionStarter(grid.Limits.Timeout());
        async Task<T> RunAsync(Session session)
        {
            try
            {
                await start.BeginAsync(session);
                var notifications = new NotificationSender(grid.Table, NotificationColumns.Of(grid.Table, served))
                {
                    IsEnabled = served.Settings.Events.IsEnabled,
                };
                return await work(new RowTransaction(grid, session, new(grid, database.EnvironmentFor(context)), notifications));
            }
            catch (PostgresException error) when (WriteErrors.OfTransaction(error) is { } rejection)
            {
                throw rejection;
            }
        }

        return start.RunAsync(() => database.WriteAsync(grid.Limits.Timeout(), RunAsync, context), database.Connections.PoolSize);
    }
}
