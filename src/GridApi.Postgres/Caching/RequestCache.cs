using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Caching;

/// <summary>
/// One request's way to the cache. A cached value is used in one of three cases, and otherwise computed afresh:
/// <list type="number">
/// <item>The data's version is the same, so nothing at all has been written.</item>
/// <item>The tables are tracked, and their change logs show that it still holds, or how to correct it.</item>
/// <item>It is no older than <c>staleSeconds</c> allows.</item>
/// </list>
/// The first two are checked in the session's own snapshot. <see cref="QueryAsync"/> sends their statements in front of the request's.
/// </summary>
internal sealed class RequestCache(LruCache store, Session session, Grid grid, SqlEnvironment environment, DateTimeOffset began)
{
    private readonly long createdAt = Stopwatch.GetTimestamp();
    private readonly Dictionary<string, LogState?> logStates = [];
    private readonly List<CacheEntry> checkedAgainstLog = [];

    public Session Session => session;

    public Grid Grid => grid;

    public SqlEnvironment Environment => environment;

    /// <summary>When the request began.</summary>
    public DateTimeOffset Began => began;

    /// <summary>The request's own <c>staleSeconds</c>, which covers everything that is cached.</summary>
    public required TimeSpan MaxAge { get; init; }

    /// <summary>The age allowed for counts and positions, which the grid's <c>staleSeconds</c> covers too.</summary>
    public TimeSpan MaxPositionAge => TimeSpan.FromSeconds(Math.Max(grid.StaleSeconds, MaxAge.TotalSeconds));

    /// <summary>Looks a value up. Whether it may be used is known after <see cref="QueryAsync"/> or <see cref="CheckAsync"/>.</summary>
    public CacheLookup<T> Open<T>(CachedQuery query, TimeSpan maxAge)
    {
        // The host is part of the key, since a primary and its standbys have different data versions and would keep replacing each
        // other's values.
        var scope = string.Join('\0', grid.SchemaVersion, session.Host, session.Context.CacheScope, query.Name, typeof(T), query.Shape);
        var key = LruCache.KeyOf(scope, query.Basis);
        var entry = store.GetOrAdd<T>(key);
        var candidate = session.HasTransaction ? entry.StoredBefore(createdAt) : entry.Latest;
        return new(this, query, entry, candidate, maxAge, () => store.UpdateSize(key));
    }

    /// <summary>The state of the logs in the session's snapshot, or null unless all have been read and can be relied on.</summary>
    public IReadOnlyList<LogState>? StatesOf(IReadOnlyList<ChangeLog> logs)
    {
        var states = logs.Select(log => logStates.GetValueOrDefault(log.Name)).OfType<LogState>().ToList();
        return states.Count == logs.Count ? states : null;
    }

    /// <summary>Checks the lookups, and takes the session's snapshot if it has none yet.</summary>
    public async Task CheckAsync(params ICacheCheck[] checks)
    {
        if (checks.Any(check => !check.IsChecked && check.Logs.Count > 0))
        {
            await (await QueryAsync(checks)).DisposeAsync();
        }
        else
        {
            await session.BeginAsync();
        }
    }

    /// <summary>Checks the lookups and runs the statements, in one round trip. The reader is at the first statement's result.</summary>
    public async Task<NpgsqlDataReader> QueryAsync(IReadOnlyList<ICacheCheck> checks, params Statement[] statements)
    {
        var pending = checks.Where(check => !check.IsChecked && check.Logs.Count > 0).ToList();
        if (pending.Count == 0)
        {
            return await session.QueryAsync(statements);
        }

        var logs =
            pending.SelectMany(check => check.Logs).Where(log => !logStates.ContainsKey(log.Name)).DistinctBy(log => log.Name).ToList();
        var readStates = logs.Select(log => LogState.Query(log, session.Connection.PostgreSqlVersion));
        checkedAgainstLog.AddRange(pending.Select(check => check.Entry));
        var reader = await session.QueryAsync([.. readStates, .. pending.SelectMany(check => check.Statements()), .. statements]);
        try
        {
            foreach (var log in logs)
            {
                logStates[log.Name] = await LogState.ReadAsync(reader, session.Cancellation);
                await reader.NextResultAsync(session.Cancellation);
            }

            foreach (var check in pending)
            {
                await check.ReadAsync(reader);
            }

            return reader;
        }
        catch
        {
            await reader.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Runs the request's work. A logged cell can raise an error that the table's present rows would not, as after a column's type has
    /// changed. The values that were being corrected are then dropped, and the request starts again without them.
    /// </summary>
    public async Task<T> RunAsync<T>(Func<RequestCache, Task<T>> work)
    {
        try
        {
            return await work(this);
        }
        catch (PostgresException error) when (error.SqlState is ['2', '2', ..] && !SnapshotGuard.IsCheckFailure(error))
        {
            var hadValues = false;
            foreach (var entry in checkedAgainstLog)
            {
                hadValues |= entry.HasValue;
                entry.Clear();
            }

            if (!hadValues)
            {
                throw;
            }

            throw new RequestException(
                ErrorCode.DatabaseUnavailable, "The table's change log could not be read. Try again.", new StaleSnapshotException(error));
        }
    }
}
