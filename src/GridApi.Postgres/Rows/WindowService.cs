using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Grouping;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Windows;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Rows;

/// <summary>Answers queries for a window of rows or of groups, and for a row's position.</summary>
internal sealed class WindowService(CachedDatabase database)
{
    private readonly RowCounter counter = new(database.Database, database.Clock);

    /// <summary>Writes each row as an object. The caller writes what encloses them.</summary>
    public async Task<WindowResult> WriteRowsAsync(BoundQuery query, IRowOutput output, QueryContext context)
    {
        if (query.Groups is { Query.ListsGroups: true })
        {
            return await RunAsync(query, context, cache => new GroupExecutor(cache, query).WriteGroupsAsync(output, counter));
        }

        using var window = new WindowResultWriter(query, database.Database.EnvironmentFor(context));
        return await RunAsync(query, context, async cache =>
        {
            var summary = query.Groups is null ? null : await new GroupExecutor(cache, query).SummarizeAsync();
            var count = await new WindowExecutor(cache, query, window, counter).RunAsync(output);
            return window.ToResult(count) with { Summary = summary };
        });
    }

    /// <summary>The index of a row in a query's order, or null where the row does not match.</summary>
    public Task<long?> LocateAsync(BoundLocation request, QueryContext context)
    {
        var environment = database.Database.EnvironmentFor(context);
        var rows = new OrderedRows(request.Query, environment);
        var oneRow = new OrderedRows(request.OneRow, environment);
        return RunAsync(request.Query, context, cache => new RowLocator(cache, request.Query, rows).LocateAsync(oneRow));
    }

    /// <summary>Calls <c>describe</c> with a session and the plan that the query would run now.</summary>
    public async Task<T> PreviewPlanAsync<T>(BoundQuery query, Func<Session, WindowPlan, Task<T>> describe, QueryContext context)
    {
        if (query.Groups is { Query.ListsGroups: true })
        {
            return await RunAsync(query, context, async cache =>
                await describe(cache.Session, await new GroupExecutor(cache, query).PreviewPlanAsync(counter)));
        }

        using var window = new WindowResultWriter(query, database.Database.EnvironmentFor(context));
        return await RunAsync(query, context, async cache =>
        {
            var plan = await new WindowExecutor(cache, query, window, counter).PreviewPlanAsync();
            await (query.Groups is null ? Task.CompletedTask : new GroupExecutor(cache, query).PreviewTotalsAsync());
            return await describe(cache.Session, plan);
        });
    }

    private Task<T> RunAsync<T>(BoundQuery query, QueryContext context, Func<RequestCache, Task<T>> work) =>
        database.RunAsync(query.Grid, query.Query, context, work);
}
