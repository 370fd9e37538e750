using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Windows;

/// <summary>Answers queries for rows.</summary>
internal sealed class WindowService(Database database, TimeProvider clock)
{
    private readonly RowCounter counter = new(clock);

    /// <summary>Writes each row as an object. The caller writes what encloses them.</summary>
    public async Task<WindowResult> WriteRowsAsync(Grid grid, Query query, IRowOutput output, CancellationToken ct)
    {
        using var window = new WindowReading(QueryBinder.Bind(query, grid, clock.GetUtcNow()), database.Text);
        return window.ToResult(await RunAsync(grid, window, query.Count, output, ct));
    }

    public async Task WriteRowAsync(Grid grid, string key, IRowOutput output, CancellationToken ct)
    {
        using var window = new WindowReading(KeyBinder.Bind(key, grid, clock.GetUtcNow()), database.Text);
        await RunAsync(grid, window, CountMode.None, output, ct);
        if (window.Written == 0)
        {
            throw new RequestException(ErrorCode.NotFound, $"The grid {Wording.Quote(grid.Name)} has no row with the key {Wording.Quote(key)}.");
        }
    }

    private Task<RowCount?> RunAsync(Grid grid, WindowReading window, CountMode mode, IRowOutput output, CancellationToken ct) =>
        database.RunAsync<RowCount?>(
            TimeSpan.FromSeconds(grid.Limits.TimeoutSeconds),
            async session =>
            {
                if (mode is not CountMode.None)
                {
                    session.HoldSnapshot();
                }

                await window.WriteAsync(session, output);
                return mode is CountMode.None ? null : await CountAsync(session, grid, window, mode);
            },
            ct);

    private async Task<RowCount> CountAsync(Session session, Grid grid, WindowReading window, CountMode mode)
    {
        var seen = window.Start + window.Written;
        if (window is { IsByIndex: true, HasMore: false })
        {
            // Past the end every row has just been skipped, so counting them takes no longer.
            return window.Written > 0 || window.Start == 0
                ? new(seen, IsExact: true)
                : await counter.CountAsync(session, grid, window.Rows.Matching, CountMode.Exact);
        }

        var count = await counter.CountAsync(session, grid, window.Rows.Matching, mode);
        return count.IsExact ? count : new(window.HasMore ? Math.Max(count.Rows, seen + 1) : seen, IsExact: false);
    }
}
