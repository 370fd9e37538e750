namespace GridApi.Postgres.Windows.Strategies;

/// <summary>Fetches rows by their cached keys, where no index gives the order.</summary>
internal sealed class KeyBlockStrategy : IWindowStrategy
{
    public const string Name = "key-run";

    public WindowPlan? Plan(WindowFacts window) =>
        window.KeyBlock is { } block && block.Covers(window.Slice) && block.Take(window.Slice).ToList() is var keys
            ? new(Name, window.Rows.SelectByKeys(window.Selected, keys)) { ExpectedRows = keys.Count }
            : null;
}
