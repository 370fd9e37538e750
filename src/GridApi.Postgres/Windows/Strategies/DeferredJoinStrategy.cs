namespace GridApi.Postgres.Windows.Strategies;

/// <summary>Skips over the keys alone, then fetches the window's rows by key.</summary>
internal sealed class DeferredJoinStrategy : IWindowStrategy
{
    public WindowPlan? Plan(WindowFacts window) =>
        window.IsWorthDeferring(window.Slice) ? new("deferred-join", window.Select(window.Slice)) : null;
}
