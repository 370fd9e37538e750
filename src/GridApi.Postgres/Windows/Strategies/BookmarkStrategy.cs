using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Windows.Strategies;

/// <summary>Seeks to the nearest cached position by keyset, and skips the few rows that are left.</summary>
internal sealed class BookmarkStrategy : IWindowStrategy
{
    public const string Name = "bookmarks";

    public WindowPlan? Plan(WindowFacts window) =>
        window.Bookmarks.Shorten(window.Slice) is var slice && slice.Offset < window.Slice.Offset
            ? PlanFor(window, slice)
            : null;

    /// <summary>The plan for a slice that starts past a bookmark.</summary>
    public static WindowPlan PlanFor(WindowFacts window, Slice slice) =>
        new(Name, window.Rows.SelectFromFirst(window.Selected, slice) ?? window.Select(slice));
}
