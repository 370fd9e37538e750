using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Grouping;
using GridApi.Postgres.Keeping;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>Answers queries for rows.</summary>
internal sealed class WindowService(Database database, TimeProvider clock)
{
    private readonly RowCounter counter = new(clock);
    private readonly KeptCache kept = new();

    /// <summary>Writes each row as an object. The caller writes what encloses them.</summary>
    public async Task<WindowResult> WriteRowsAsync(Grid grid, Query query, IRowOutput output, CancellationToken ct)
    {
        var bound = QueryBinder.Bind(query, grid, clock.GetUtcNow());
        if (bound.Groups is { Query.ListsGroups: true })
        {
            return await database.RunAsync(
                bound.Grid.Limits.Timeout(),
                session => new GroupRun(session.Within(grid.Limits), bound, database.Text).WriteGroupsAsync(output, counter),
                ct);
        }

        using var window = new WindowReading(bound, database.Text);
        return bound.Groups is null
            ? window.ToResult(await RunAsync(bound, window, (_, run) => run.RunAsync(output), ct))
            : await RunAsync(bound, window, WriteLeavesAsync, ct);

        async Task<WindowResult> WriteLeavesAsync(Session session, WindowRun run)
        {
            var summary = await new GroupRun(session.Within(grid.Limits), bound, database.Text).SummarizeAsync();
            return window.ToResult(await run.RunAsync(output)) with { Summary = summary };
        }
    }

    public async Task WriteRowAsync(Grid grid, string key, Query query, IRowOutput output, CancellationToken ct)
    {
        var bound = KeyBinder.Bind(key, query, grid, clock.GetUtcNow());
        using var window = new WindowReading(bound, database.Text);
        await RunAsync(bound, window, (_, run) => run.RunAsync(output), ct);
        if (window.Written == 0)
        {
            throw new RequestException(
                ErrorCode.NotFound, $"The grid {Wording.Quote(grid.Name)} has no row with the key {Wording.Quote(key)}.");
        }
    }

    /// <summary>Lends a session, and the plan that the query would run now, to something that describes it.</summary>
    public async Task<T> ForeseeAsync<T>(BoundQuery query, Func<Session, WindowPlan, Task<T>> describe, CancellationToken ct)
    {
        if (query.Groups is { Query.ListsGroups: true })
        {
            var plan = new WindowPlan(GroupRun.Strategy, GroupRun.Foresee(query, database.Text));
            return await database.RunAsync(query.Grid.Limits.Timeout(), session => describe(session, plan), ct);
        }

        using var window = new WindowReading(query, database.Text);
        return await RunAsync(query, window, async (session, run) => await describe(session, await run.ForeseeAsync()), ct);
    }

    private Task<T> RunAsync<T>(BoundQuery query, WindowReading window, Func<Session, WindowRun, Task<T>> work, CancellationToken ct) =>
        database.RunAsync(
            query.Grid.Limits.Timeout(),
            session => work(session, new(session, query, window, new(kept, session, query.Grid, window.Rows, clock.GetUtcNow()), counter)),
            ct);
}
