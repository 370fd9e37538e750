using GridApi.Postgres.Caching;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Tracking;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>
/// A window's plan that is made from cached positions before it is known whether they still hold. The check and the window then share one
/// round trip, and if the check fails, those few rows are dropped.
/// <para>
/// On a tracked table rows may have come and gone before the window. So the plan starts a margin earlier, and leaves its offset open.
/// The check, which runs first, works out the corrected offset and passes it to the window's statement in a setting.
/// </para>
/// </summary>
/// <param name="Plan">The plan to send.</param>
/// <param name="Confirm">After the check, gives the plan to read the rows by, or null if they are not the window's.</param>
internal sealed record OptimisticPlan(WindowPlan Plan, Func<WindowPlan?> Confirm)
{
    private const int Margin = 256;

    /// <summary>Plans a window from cached positions. Null where those would not be enough, even if they are still valid.</summary>
    public static OptimisticPlan? For(WindowFacts window, CacheLookup<Positions> lookup)
    {
        if (lookup.Candidate?.Value is not { } cached || !cached.Serve(window.Slice))
        {
            return null;
        }

        if (lookup.MayBeCorrectable)
        {
            return cached.KeyBlock is { } block ? FromKeyBlock(window, block, lookup) : FromBookmark(window, cached.Bookmarks, lookup);
        }

        if (cached.KeyBlock is null && cached.Bookmarks.Before(window.Slice.Offset) < 0)
        {
            return Uncached(window);
        }

        var plan = WindowPlan.For(window with { Bookmarks = cached.Bookmarks, KeyBlock = cached.KeyBlock });
        return new(plan, () => lookup.Validity is Validity.Current or Validity.Stale ? NoteCacheUse(lookup, plan) : null);
    }

    /// <summary>A plan that rests on nothing cached.</summary>
    public static OptimisticPlan Uncached(WindowFacts window)
    {
        var plan = WindowPlan.For(window);
        return new(plan, () => plan);
    }

    private static OptimisticPlan FromBookmark(WindowFacts window, Bookmarks bookmarks, CacheLookup<Positions> lookup)
    {
        var slice = bookmarks.Shorten(window.Slice, Margin);
        if (slice.Past is null)
        {
            return Uncached(window);
        }

        lookup.Probe = new(window.Rows.Terms, slice.Past, Through: null, slice.Offset);
        var plan = BookmarkStrategy.PlanFor(window, slice with { ReadsOffsetSetting = true });
        return new(plan, () => CorrectedOffset(lookup) >= 0 ? NoteCacheUse(lookup, plan) : null);
    }

    /// <summary>The keys around the window are still its rows, provided that no row has come or left among them.</summary>
    private static OptimisticPlan? FromKeyBlock(WindowFacts window, KeyBlock block, CacheLookup<Positions> lookup)
    {
        var rows = window.Rows;
        var limit = window.Slice.Limit;
        var index = window.Slice.Offset - block.Start;

        // Unless the keys start at the first row, the key before them tells which changes come earlier.
        var first = (int)Math.Clamp(index - Margin, block.Start > 0 ? 1 : 0, int.MaxValue);
        var end = (int)Math.Min(index + limit + Margin, block.Keys.Count);
        if (first >= end || first > index)
        {
            return null;
        }

        RowPosition SortValuesAt(int key) => new([.. block.Keys[key].Values.Skip(rows.Key.Count)]);
        var reachesEnd = end == block.Keys.Count && block.ReachesEnd;
        var after = first > 0 ? SortValuesAt(first - 1) : null;
        var through = reachesEnd ? null : SortValuesAt(end - 1);
        lookup.Probe = new(rows.Terms, after, through, index - first);

        var plan = new WindowPlan(KeyBlockStrategy.Name, rows.SelectByKeys(window.Selected, [.. block.Keys.Take(first..end)], limit));
        return new(plan, () =>
        {
            if (CorrectedOffset(lookup) is not (>= 0 and var offset) || lookup.Changes!.Inside > 0)
            {
                return null;
            }

            var keysLeft = Math.Max(end - first - offset, 0);
            var hasEnoughKeys = keysLeft >= limit || reachesEnd;
            return hasEnoughKeys ? NoteCacheUse(lookup, plan with { ExpectedRows = (int)Math.Min(keysLeft, limit) }) : null;
        });
    }

    /// <summary>The offset that the window's statement was given, or null where the log does not tell it.</summary>
    private static long? CorrectedOffset(CacheLookup<Positions> lookup) =>
        lookup is { Changes: { IsComplete: true } changes, Probe: RankProbe probe } ? probe.Offset - changes.NetBefore : null;

    private static WindowPlan NoteCacheUse(CacheLookup<Positions> lookup, WindowPlan plan)
    {
        lookup.Use();
        return plan;
    }
}
