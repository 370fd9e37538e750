using GridApi.Postgres.Caching;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Aggregating;

/// <summary>What an aggregate statement returns besides its rows, with an estimate of its size in memory.</summary>
internal interface IAggregateResult
{
    long Bytes { get; }
}

/// <summary>
/// One statement over grouped rows: a level of groups, totals, a pivot's keys or a part of a facet. It avoids the table's scan in one of
/// two ways. Where a change log can correct the groups, the statement reads them from a <see cref="GroupCache"/>. Otherwise its whole
/// result is cached, and used again while nothing that it rests on has changed, or while the request's <c>staleSeconds</c> allows.
/// </summary>
/// <param name="Name">What it reads, as <c>Server-Timing</c> says.</param>
/// <param name="Groups">The groups that it reads.</param>
/// <param name="Select">Gives the statement around a subquery with those groups.</param>
internal sealed record AggregateRead(string Name, GroupedQuery Groups, Func<string, SqlParameters, string> Select)
{
    /// <summary>An extra part of the cache key: whatever the JSON depends on besides the statement, such as its members' names.</summary>
    public string Shape { get; init; } = "";

    /// <summary>The statement that reads the table itself.</summary>
    public Statement Statement
    {
        get
        {
            var parameters = new SqlParameters(Groups.Subquery);
            return new(Select(Groups.Subquery.Sql, parameters), parameters);
        }
    }

    /// <summary>Runs a statement whose result has no rows to write.</summary>
    public Task<T> RunAsync<T>(RequestCache cache, Func<NpgsqlDataReader, Task<T>> read) where T : IAggregateResult =>
        RunAsync(cache, null, (reader, _) => read(reader));

    /// <summary>Runs the statement, unless its result is cached.</summary>
    /// <param name="cache">The request's cache.</param>
    /// <param name="output">Where the rows go.</param>
    /// <param name="read">Writes the rows to the output that it is given, and gives the rest of the result.</param>
    public async Task<T> RunAsync<T>(RequestCache cache, IRowOutput? output, Func<NpgsqlDataReader, IRowOutput, Task<T>> read)
        where T : IAggregateResult
    {
        var session = cache.Session;
        var parameters = new SqlParameters(Groups.Subquery);
        if (FindGroupCache(cache) is { } groups && await groups.TryGetSubqueryAsync(parameters) is { } cachedGroups)
        {
            await using var reader = await session.QueryAsync(new Statement(Select(cachedGroups, parameters), parameters));
            return await read(reader, output!);
        }

        var statement = Statement;
        var lookup = OpenResult<T>(cache, statement);
        if (lookup.Candidate is not null)
        {
            await cache.CheckAsync(lookup);
            if (IsUsable(lookup))
            {
                var cached = lookup.Use();
                await RecordingOutput.WriteAsync(cached.Rows, output!, session.Cancellation);
                return cached.Result;
            }
        }

        using var recording = new RecordingOutput(output);
        T result;
        await using (var reader = await cache.QueryAsync([lookup], statement))
        {
            result = await read(reader, recording);
        }

        if (recording.Rows is { } rows)
        {
            lookup.Store(new(rows, result), recording.Bytes + result.Bytes);
        }

        return result;
    }

    /// <summary>For <c>explain</c>: records in the trace whether the statement would use the cache now, without running it.</summary>
    public async Task PreviewAsync<T>(RequestCache cache) where T : IAggregateResult
    {
        if (FindGroupCache(cache)?.Lookup is { } groups)
        {
            await cache.CheckAsync(groups);
            if (groups.Validity is not Validity.None)
            {
                groups.Use();
            }

            return;
        }

        var result = OpenResult<T>(cache, Statement);
        await cache.CheckAsync(result);
        if (IsUsable(result))
        {
            result.Use();
        }
    }

    // A whole result cannot be corrected from the log. After a change to a matching row, only staleSeconds can allow its use.
    private static bool IsUsable<T>(CacheLookup<T> lookup)
    {
        if (lookup.Validity is Validity.Correctable)
        {
            lookup.ForgetChanges();
        }

        return lookup.Validity is not Validity.None;
    }

    private GroupCache? FindGroupCache(RequestCache cache)
    {
        if (cache.Grid.Table.Log is null || Groups.Mergeable is not { } mergeable)
        {
            return null;
        }

        var groups = new GroupCache(cache, Name, Groups, mergeable);
        return groups.Applies ? groups : null;
    }

    private CacheLookup<CachedResult<T>> OpenResult<T>(RequestCache cache, Statement statement) =>
        cache.Open<CachedResult<T>>(new(Name, statement, Groups.Filter) { Shape = Shape }, cache.MaxAge);

    private sealed record CachedResult<T>(IReadOnlyList<byte[]> Rows, T Result);
}
