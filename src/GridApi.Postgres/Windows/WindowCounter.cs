using GridApi.Core.Queries;
using GridApi.Postgres.Caching;

namespace GridApi.Postgres.Windows;

/// <summary>Finds one window's row count with the least work: from the window itself, from the cache, or from the database.</summary>
internal sealed class WindowCounter(RequestCache cache, BoundQuery query, WindowResultWriter window, RowCounter counter)
{
    private readonly CountMode mode = query.Query.Count;
    private Task<long?>? estimate;

    public CacheLookup<long> Lookup { get; } =
        cache.Open<long>(new("count", window.Rows.Matching, window.Rows.Filter), cache.MaxPositionAge);

    /// <summary>The count from the cache, corrected by any logged changes, or null where it has none that may be used.</summary>
    public long? Known
    {
        get
        {
            if (Lookup.Validity is Validity.Correctable)
            {
                Lookup.Store(Lookup.Use() + Lookup.Changes!.Net);
            }

            return Lookup.Validity is Validity.None ? null : Lookup.Use();
        }
    }

    /// <summary>Whether the reply needs an exact count that is not known yet.</summary>
    public async Task<bool> IsNeededAsync() => mode is CountMode.Auto or CountMode.Exact && Known is null && await EstimateAsync() is null;

    /// <summary>The count for the reply, once the window has been written.</summary>
    public async Task<RowCount> CountAsync()
    {
        var seen = window.Start + window.Written;
        if (window is { IsByIndex: true, HasMore: false })
        {
            // A window past the end has just passed every row, so counting them takes no longer.
            var isPastEnd = window.Written == 0 && window.Start > 0;
            return new(isPastEnd ? await ExactlyAsync() : seen, IsExact: true);
        }

        if ((mode is CountMode.Estimated || Known is null) && await EstimateAsync() is { } rows)
        {
            return new(window.HasMore ? Math.Max(rows, seen + 1) : seen, IsExact: false);
        }

        return new(await ExactlyAsync(), IsExact: true);
    }

    public async Task<long> ExactlyAsync()
    {
        await cache.CheckAsync(Lookup);
        if (Known is null)
        {
            await Lookup.BuildAsync(async () =>
            {
                if (Known is null)
                {
                    Lookup.Store(await RowCounter.CountAsync(cache.Session, window.Rows.Matching));
                }
            });
        }

        return Known!.Value;
    }

    private Task<long?> EstimateAsync() => estimate ??= counter.EstimateAsync(cache.Session, query.Grid, window.Rows.Matching, mode);
}
