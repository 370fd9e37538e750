using System.Data;
using System.Runtime.ExceptionServices;
using GridApi.AspNetCore.Store;
using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Serving;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using Database = GridApi.Postgres.Execution.Database;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Stores edits through the request's context, in one transaction of that context.</summary>
internal sealed class ContextRowStore(Database database, ServedGrids served, IReadOnlyList<MappedGrid> mapped) : IRowStore
{
    public Task<T> TransactAsync<T>(Grid grid, Func<IRowTransaction, Task<T>> work, CancellationToken ct)
    {
        var context = GridRequest.Current.Context;
        return ContextLender.IsInTransaction(context)
            ? throw new SetupException("An edit needs a transaction of its own. Leave GridApi's routes out of the one around requests.")
            : new Once(context).ExecuteAsync(() =>
                database.WriteAsync(grid.Limits.Timeout(), session => RunAsync(grid, session, work), ct));
    }

    private async Task<T> RunAsync<T>(Grid grid, Session session, Func<IRowTransaction, Task<T>> work)
    {
        var context = GridRequest.Current.Context;
        var own = grid.Table.Query!.Own!;
        var notices = new NoticeSender(own, NoticeColumns.Of(own, served));
        var trackedBefore = context.ChangeTracker.Entries().Select(entry => entry.Entity).ToHashSet(ReferenceEqualityComparer.Instance);
        try
        {
            await using var transaction = await context.Database.BeginTransactionAsync(IsolationLevel.ReadCommitted, session.Cancellation);
            var source = mapped.First(each => each.Query.Grid.Name == grid.Name);
            return await work(new ContextTransaction(grid, source, session, new(grid, database.Text), notices));
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is { } cause)
        {
            ExceptionDispatchInfo.Throw((cause is PostgresException error ? WriteErrors.OfTransaction(error) : null) ?? (Exception)cause);
            throw;
        }
        finally
        {
            // A later SaveChanges of the application's must not store what was refused or only tried.
            foreach (var entry in context.ChangeTracker.Entries().Where(entry => !trackedBefore.Contains(entry.Entity)).ToList())
            {
                entry.State = EntityState.Detached;
            }
        }
    }

    /// <summary>Suspends a retrying strategy, which refuses transactions that it did not begin. An edit is never tried again.</summary>
    private sealed class Once(DbContext context) : ExecutionStrategy(context, 0, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => false;
    }
}
