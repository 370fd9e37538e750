namespace GridApi.Postgres.Windows.Strategies;

/// <summary>Counts backward from the last row, where that skips fewer rows than any way forward.</summary>
internal sealed class NearerEndStrategy : IWindowStrategy
{
    public WindowPlan? Plan(WindowFacts window) =>
        window.Slice.FromNearerEnd(window.Count) is { IsBackward: true } slice
        && window.Bookmarks.Shorten(window.Slice).Offset is >= Caching.Bookmarks.Stride and var forward && slice.Offset < forward
            ? new("nearer-end", window.Select(slice))
            : null;
}
