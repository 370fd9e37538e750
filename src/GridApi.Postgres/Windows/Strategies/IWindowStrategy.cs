using GridApi.Postgres.Caching;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Windows.Strategies;

/// <summary>One way to read a window's rows. Every strategy gives the same rows in the same order.</summary>
internal interface IWindowStrategy
{
    /// <summary>The strategy's plan, or null where it is impossible or gains nothing.</summary>
    WindowPlan? Plan(WindowFacts window);
}

/// <summary>The slice that is wanted, and what is known about its query.</summary>
internal sealed record WindowFacts(OrderedRows Rows, IReadOnlyList<string> Selected, Slice Slice)
{
    public long? Count { get; init; }

    public Bookmarks Bookmarks { get; init; } = Bookmarks.None;

    public KeyBlock? KeyBlock { get; init; }

    /// <summary>Skips over the keys alone where there are many rows to skip, which an index can do without the table.</summary>
    public Statement Select(Slice slice) =>
        IsWorthDeferring(slice) ? Rows.SelectDeferred(Selected, slice) : Rows.SelectWindow(Selected, slice);

    public bool IsWorthDeferring(Slice slice) => Rows.Key.Count > 0 && slice.Offset > Math.Max(slice.Limit, 100);
}

internal sealed record WindowPlan(string Strategy, Statement Statement)
{
    /// <summary>
    /// How many rows the statement should find, where it fetches them by cached keys. It then counts them in one more column.
    /// </summary>
    public int? ExpectedRows { get; init; }

    /// <summary>The quickest first.</summary>
    private static readonly IWindowStrategy[] Strategies =
        [new KeyBlockStrategy(), new NearerEndStrategy(), new BookmarkStrategy(), new DeferredJoinStrategy(), new PlainStrategy()];

    public static WindowPlan For(WindowFacts window) =>
        Strategies.Select(strategy => strategy.Plan(window)).First(plan => plan is not null)!;
}
