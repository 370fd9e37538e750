namespace GridApi.Postgres.Windows.Strategies;

/// <summary>ORDER BY with OFFSET, or with a cursor's position. It works on any table.</summary>
internal sealed class PlainStrategy : IWindowStrategy
{
    public WindowPlan? Plan(WindowFacts window) => new("plain", window.Rows.SelectWindow(window.Selected, window.Slice));
}
