using System.Data;
using System.Runtime.ExceptionServices;
using GridApi.AspNetCore.Store;
using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using Database = GridApi.Postgres.Execution.Database;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Stores edits through the request's context, in a transaction of that context.</summary>
internal sealed class ContextRowStore(Database database, ServedGrids served, IReadOnlyList<MappedGrid> mapped, QueryContext request)
    : IRowStore
{
    private readonly AppContextScope app = AppContextScope.Of(request);

    public Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work)
    {
        var context = app.Context;
        return new NoRetryStrategy(context).ExecuteAsync(async () =>
        {
            var tracked = await TrackedEntities.SaveAsync(context, request.Cancellation);

            // A connection that the application holds open may carry its transaction or its settings, so no other can replace it.
            var isFromPool = context.Database.GetDbConnection().State is ConnectionState.Closed && !AppConnections.IsInTransaction(context);
            var starter = new WriteTransactionStarter(grid.Limits.Timeout());
            return await starter.RunAsync(
                () => database.WriteAsync(grid.Limits.Timeout(), session => RunAsync(grid, session, starter, tracked, work), request),
                isFromPool ? database.Connections.PoolSize : 0);
        });
    }

    private async Task<T> RunAsync<T>(
        Grid grid, Session session, WriteTransactionStarter starter, TrackedEntities tracked, Func<IRowTransaction, Task<T>> work)
    {
        var table = grid.Table.Query!.BaseTable!;
        var notifications = new NotificationSender(table, NotificationColumns.Of(table, served))
        {
            IsEnabled = served.Settings.Events.IsEnabled,
        };
        var source = mapped.First(candidate => candidate.Query.Grid.Name == grid.Name);
        await using var scope = await EditScope.BeginAsync(app.Context, session);
        try
        {
            await starter.BeginAsync(session);
            var sql = new EditSql(grid, database.EnvironmentFor(request));
            return await work(new ContextTransaction(grid, source, scope, session, sql, notifications));
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is { } cause)
        {
            var translated = cause is PostgresException error ? WriteErrors.OfTransaction(error) : null;
            ExceptionDispatchInfo.Throw(translated ?? (Exception)cause);
            throw;
        }
        finally
        {
            tracked.Restore(scope.IsCommitted);
        }
    }

    /// <summary>Suspends a retrying strategy, which rejects transactions that it did not begin. An edit is never retried.</summary>
    private sealed class NoRetryStrategy(DbContext context) : ExecutionStrategy(context, 0, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => false;

        // The base class rejects an open transaction, which a strategy that never retries can safely join.
        protected override void OnFirstExecution() => ExceptionsEncountered.Clear();
    }
}
