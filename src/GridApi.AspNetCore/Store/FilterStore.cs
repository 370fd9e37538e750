using System.Data;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Saved;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace GridApi.AspNetCore.Store;

/// <summary>Stores saved filters. Every read takes the reader's name, which is null for a caller who can own no filter.</summary>
internal sealed class FilterStore : IAsyncDisposable
{
    /// <summary>Ends the tenant prefix of an owner's name. A filter is shared only within its tenant.</summary>
    public const char TenantEnd = '\u001f';

    private const int MaxConnections = 10;
    private const string RetryHint = "Try again shortly; after a change, first read whether it was saved.";

    private readonly PrimarySource source;
    private readonly string schema;
    private readonly TimeSpan timeout;
    private readonly Hints hints;
    private volatile bool isPrepared;

    public FilterStore(StoreSettings settings, IConnectionSource connections, TimeSpan timeout, Hints hints)
    {
        schema = settings.Schema;
        this.timeout = timeout;
        this.hints = hints;
        try
        {
            source = connections.CreatePrimarySource(settings.Connection, pool =>
            {
                pool.ApplicationName ??= "gridapi store";
                pool.MaxPoolSize = Math.Min(pool.MaxPoolSize, MaxConnections);
                pool.CommandTimeout = 0;
            });
        }
        catch (SetupException error)
        {
            throw new SetupException($"store.connection: {error.Message}", error);
        }
    }

    /// <summary>The Npgsql exception behind a failure, which EF Core may have wrapped, or null if there is none.</summary>
    public static NpgsqlException? CauseOf(Exception? failure) =>
        failure is null or RequestException ? null : failure as NpgsqlException ?? CauseOf(failure.InnerException);

    public async Task MigrateAsync(CancellationToken ct)
    {
        if (!isPrepared)
        {
            await StoreMigrator.MigrateAsync(source, schema, hints, ct);
            isPrepared = true;
        }
    }

    public Task<List<Guid>> ListAsync(string grid, string? reader, int start, int count, QueryContext request) => RunAsync(
        (context, ct) => Readable(context, reader).Where(filter => filter.Grid == grid)
            .OrderBy(filter => filter.Name).ThenBy(filter => filter.Id)
            .Select(filter => filter.Id).Skip(start).Take(count).ToListAsync(ct),
        request);

    /// <summary>Streams the readable filters with these IDs, so that the caller can stop before it holds too much in memory.</summary>
    public async IAsyncEnumerable<SavedFilter> FindAsync(Guid[] ids, string? reader, QueryContext request)
    {
        using var deadline = Deadline(request);
        await using var context = Open();
        await using var rows = Readable(context, reader).Where(filter => Enumerable.Contains(ids, filter.Id))
            .OrderBy(filter => filter.Name).ThenBy(filter => filter.Id).AsAsyncEnumerable().GetAsyncEnumerator(deadline.Token);
        while (await TranslateErrorsAsync(() => rows.MoveNextAsync().AsTask(), deadline.Token))
        {
            yield return rows.Current;
        }
    }

    public Task AddAsync(SavedFilter saved, int max, bool isDryRun, QueryContext request) => RunAsync(async (context, ct) =>
    {
        await using var transaction = await context.Database.BeginTransactionAsync(IsolationLevel.ReadCommitted, ct);

        // The lock serializes one owner's saves, so that concurrent ones cannot exceed the limit.
        await context.Database.ExecuteSqlAsync($"SELECT 1 FROM pg_advisory_xact_lock(hashtext({saved.Grid}), hashtext({saved.Owner}))", ct);
        if (await context.Filters.CountAsync(filter => filter.Grid == saved.Grid && filter.Owner == saved.Owner, ct) >= max)
        {
            throw RequestException.Limit(
                InputPath.Root, $"You have as many filters on this grid as the limit 'savedFilters', which is {max}. Delete one first.");
        }

        context.Add(saved);
        var added = await context.SaveChangesAsync(ct);
        await (isDryRun ? transaction.RollbackAsync(ct) : transaction.CommitAsync(ct));
        return added;
    }, request);

    /// <summary>
    /// Updates a filter, and returns false if it has been deleted meanwhile. Members that the request left out are not written, so a
    /// rename undoes no concurrent change.
    /// </summary>
    public async Task<bool> UpdateAsync(SavedFilter saved, bool setsFilter, bool setsShared, QueryContext request) =>
        await RunAsync((context, ct) => Owned(context, saved).ExecuteUpdateAsync(
            row =>
            {
                row.SetProperty(filter => filter.Name, saved.Name).SetProperty(filter => filter.UpdatedAt, saved.UpdatedAt);
                if (setsShared)
                {
                    row.SetProperty(filter => filter.IsShared, saved.IsShared);
                }

                if (setsFilter)
                {
                    row.SetProperty(filter => filter.Format, saved.Format).SetProperty(filter => filter.Filter, saved.Filter);
                    row.SetProperty(filter => filter.Marks, saved.Marks);
                }
            },
            ct), request) > 0;

    public Task DeleteAsync(SavedFilter saved, QueryContext request) =>
        RunAsync((context, ct) => Owned(context, saved).ExecuteDeleteAsync(ct), request);

    public ValueTask DisposeAsync() => source.DisposeAsync();

    private static IQueryable<SavedFilter> Readable(StoreContext context, string? reader) =>
        reader?[..(reader.IndexOf(TenantEnd, StringComparison.Ordinal) + 1)] is { Length: > 0 } tenant
            ? context.Filters.Where(filter => (filter.IsShared && filter.Owner.StartsWith(tenant)) || filter.Owner == reader)
            : context.Filters.Where(filter => filter.IsShared || filter.Owner == reader);

    private static IQueryable<SavedFilter> Owned(StoreContext context, SavedFilter saved) =>
        context.Filters.Where(filter => filter.Id == saved.Id && filter.Owner == saved.Owner);

    private StoreContext Open() => new(source.CreateConnection(), schema);

    private CancellationTokenSource Deadline(QueryContext request)
    {
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(request.Cancellation);
        deadline.CancelAfter(timeout > request.QueueTime ? timeout - request.QueueTime : default);
        return deadline;
    }

    private async Task<T> RunAsync<T>(Func<StoreContext, CancellationToken, Task<T>> work, QueryContext request)
    {
        using var deadline = Deadline(request);
        await using var context = Open();
        return await TranslateErrorsAsync(() => work(context, deadline.Token), deadline.Token);
    }

    private async Task<T> TranslateErrorsAsync<T>(Func<Task<T>> work, CancellationToken deadline)
    {
        try
        {
            await MigrateAsync(deadline);
            return await work();
        }
        catch (OperationCanceledException cause)
        {
            throw new RequestException(
                ErrorCode.Timeout, $"The store of saved filters was stopped at the limit 'timeoutSeconds'. {RetryHint}", cause);
        }
        catch (Exception failure) when (CauseOf(failure) is { } cause)
        {
            if (cause.SqlState is PostgresErrorCodes.UntranslatableCharacter)
            {
                throw RequestException.Invalid(InputPath.Root, "The store's encoding cannot hold a character of this. Remove it.");
            }
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"The store of saved filters is not available. {RetryHint}",
                FailureClassifier.IsLostConnection(cause) ? new DeadConnectionException(cause) : cause);
        }
    }
}
