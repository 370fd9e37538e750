using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Grouping;
using GridApi.Postgres.Windows;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Rows;

/// <summary>Answers queries for a window of rows or groups. It owns the database's cache of counts and positions.</summary>
internal sealed class WindowService(Database database, TimeProvider clock)
{
    private readonly RowCounter counter = new(database, clock);
    private readonly LruCache cache = new();

    /// <summary>Writes each row as an object. The caller writes what encloses them.</summary>
    public async Task<WindowResult> WriteRowsAsync(BoundQuery query, IRowOutput output, QueryContext context)
    {
        var environment = database.EnvironmentFor(context);
        if (query.Groups is { Query.ListsGroups: true })
        {
            return await database.RunAsync(
                query.Grid.Limits.Timeout(), session => GroupsOn(session).WriteGroupsAsync(output, counter), context);
        }

        using var window = new WindowResultWriter(query, environment);
        return await RunAsync(query, window, WriteWindowAsync, context);

        GroupExecutor GroupsOn(Session session) => new(session.Within(query.Grid.Limits), query, environment);

        async Task<WindowResult> WriteWindowAsync(Session session, WindowExecutor run)
        {
            var summary = query.Groups is null ? null : await GroupsOn(session).SummarizeAsync();
            return window.ToResult(await run.RunAsync(output)) with { Summary = summary };
        }
    }

    /// <summary>Gives a session, and the plan that the query would run now, to something that describes it.</summary>
    public async Task<T> PreviewPlanAsync<T>(BoundQuery query, Func<Session, WindowPlan, Task<T>> describe, QueryContext context)
    {
        var environment = database.EnvironmentFor(context);
        if (query.Groups is { Query.ListsGroups: true })
        {
            var plan = new WindowPlan(GroupExecutor.Strategy, GroupExecutor.PreviewPlan(query, environment));
            return await database.RunAsync(query.Grid.Limits.Timeout(), session => describe(session, plan), context);
        }

        using var window = new WindowResultWriter(query, environment);
        return await RunAsync(query, window, async (session, run) => await describe(session, await run.PreviewPlanAsync()), context);
    }

    private Task<T> RunAsync<T>(
        BoundQuery query, WindowResultWriter window, Func<Session, WindowExecutor, Task<T>> work, QueryContext context) =>
        database.RunAsync(
            query.Grid.Limits.Timeout(),
            session =>
            {
                var queryCache = new QueryCache(cache, session, query.Grid, window.Rows, clock.GetUtcNow());
                return work(session, new(session, query, window, queryCache, counter));
            },
            context);
}
