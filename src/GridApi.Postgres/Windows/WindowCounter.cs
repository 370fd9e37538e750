using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Windows;

/// <summary>Finds one window's row count with the least work: from the window itself, from what is kept, or from the database.</summary>
internal sealed class WindowCounter(Session session, BoundQuery query, WindowResultWriter window, QueryCache cache, RowCounter counter)
{
    private readonly CountMode mode = query.Query.Count;
    private Task<long?>? estimate;

    /// <summary>Whether the reply needs an exact count that is not known yet.</summary>
    public async Task<bool> IsNeededAsync() =>
        mode is CountMode.Auto or CountMode.Exact && cache.Count.Rows is null && await EstimateAsync() is null;

    /// <summary>The count for the reply, once the window has been written.</summary>
    public async Task<RowCount> CountAsync()
    {
        var seen = window.Start + window.Written;
        if (window is { IsByIndex: true, HasMore: false })
        {
            // Past the end every row has just been passed, so counting them takes no longer.
            return new(window.Written > 0 || window.Start == 0 ? seen : await ExactlyAsync(), IsExact: true);
        }

        return (mode is CountMode.Estimated || cache.Count.Rows is null) && await EstimateAsync() is { } rows
            ? new(window.HasMore ? Math.Max(rows, seen + 1) : seen, IsExact: false)
            : new(await ExactlyAsync(), IsExact: true);
    }

    public async Task<long> ExactlyAsync()
    {
        var cached = cache.Count;
        if (cached.Rows is null)
        {
            await cached.BuildAsync(
                async () => cached.Rows ??= await RowCounter.CountAsync(session, window.Rows.Matching), session.Cancellation);
        }

        return cached.Rows!.Value;
    }

    private Task<long?> EstimateAsync() => estimate ??= counter.EstimateAsync(session, query.Grid, window.Rows.Matching, mode);
}
