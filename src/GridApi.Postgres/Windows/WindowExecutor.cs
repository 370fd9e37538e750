using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Reads one window of rows and its count, in as few round trips as the cache allows.
/// <list type="number">
/// <item>A first window without a count is one statement, with no snapshot and no cache.</item>
/// <item>Otherwise an <see cref="OptimisticPlan"/> is tried, which checks the cache and reads the rows in one round trip.</item>
/// <item>If there is none or it fails, the positions are corrected or found first, and the quickest strategy for them is used.</item>
/// </list>
/// </summary>
internal sealed class WindowExecutor(RequestCache cache, BoundQuery query, WindowResultWriter window, RowCounter counter)
{
    // From here on, one walk over all rows is cheaper than a walk to the window and a count.
    private const long FarStart = 32 * Bookmarks.Stride;

    private readonly Session session = cache.Session;
    private readonly CountMode mode = query.Query.Count;
    private readonly WindowFacts facts = window.Facts;

    private WindowCounter Counting => field ??= new(cache, query, window, counter);

    private PositionCache Positions => field ??= new(cache, facts.Rows);

    private long Skipped => facts.Slice.Offset;

    private bool IsDeep => Skipped >= Bookmarks.Stride;

    /// <summary>Writes the window's rows, and returns the number of all matching rows.</summary>
    public async Task<RowCount?> RunAsync(IRowOutput output)
    {
        session.Within(query.Grid.Limits);
        await CostLimit.RequireRemoteSortAsync(session, facts.Rows.Matching);
        if (await PlanNearestAsync() is { } nearest)
        {
            await TryWriteAsync(nearest, output);
            return mode is CountMode.None ? null : await Counting.CountAsync();
        }

        if (mode is CountMode.None && Skipped == 0)
        {
            var plan = WindowPlan.For(facts);
            session.AllowsGenericPlan = await GenericPlans.CanUseAsync(session, query, facts.Rows, plan.Statement, cache.Began);
            await TryWriteAsync(plan, output);
            return null;
        }

        session.HoldSnapshot(facts.Rows.Facts);
        if (!await TryInOneTripAsync(output) && !await TryWriteAsync(WindowPlan.For(await WarmCacheAsync()), output))
        {
            // Under staleSeconds a cached key may be that of a row that has gone.
            Positions.DropKeyBlock();
            await TryWriteAsync(WindowPlan.For(facts), output);
        }

        var count = mode is CountMode.None ? (RowCount?)null : await Counting.CountAsync();
        if (Skipped > 0)
        {
            await Positions.FoldIfDueAsync();
        }

        return count;
    }

    /// <summary>
    /// The plan that would run now. It reads no rows but the candidates of a nearest-first window. So where positions must be found
    /// first, its SQL is that which finds the same rows without them.
    /// </summary>
    public async Task<WindowPlan> PreviewPlanAsync()
    {
        if (await PlanNearestAsync() is { } nearest)
        {
            return nearest;
        }

        session.HoldSnapshot(facts.Rows.Facts);
        await cache.CheckAsync(Counting.Lookup, Positions.Lookup);
        var count = Counting.Known;
        if (Skipped == 0)
        {
            return WindowPlan.For(facts);
        }

        if (!CanCachePositions())
        {
            var estimate = await NeedsCountAsync()
                ? await counter.EstimateAsync(session, query.Grid, facts.Rows.Matching, CountMode.Estimated)
                : count;
            return WindowPlan.For(facts with { Count = estimate });
        }

        var cached = await Positions.GetAsync();
        var plan = WindowPlan.For(With(cached));
        if (cached.IsOrderCostly)
        {
            return plan with { Strategy = KeyBlockStrategy.Name };
        }

        return IsDeep && !IsNearEnd(cached.Bookmarks) ? plan with { Strategy = BookmarkStrategy.Name } : plan;
    }

    private async Task<WindowPlan?> PlanNearestAsync()
    {
        if (NearestWindow.For(query, facts) is not { } nearest)
        {
            return null;
        }

        session.HoldSnapshot(facts.Rows.Facts);
        if (mode is not CountMode.None)
        {
            await cache.CheckAsync(Counting.Lookup);
        }

        return await nearest.PlanAsync(session);
    }

    private async Task<bool> TryInOneTripAsync(IRowOutput output)
    {
        if ((Skipped == 0 ? OptimisticPlan.Uncached(facts) : OptimisticPlan.For(facts, Positions.Lookup)) is not { } optimistic)
        {
            return false;
        }

        var checks = new List<ICacheCheck>();
        if (mode is not CountMode.None)
        {
            checks.Add(Counting.Lookup);
        }

        if (Skipped > 0)
        {
            checks.Add(Positions.Lookup);
        }

        await using var reader = await cache.QueryAsync(checks, optimistic.Plan.Statement);
        return optimistic.Confirm() is { } plan && await window.TryWriteAsync(plan, reader, output, session.Cancellation);
    }

    private async Task<bool> TryWriteAsync(WindowPlan plan, IRowOutput output)
    {
        await using var reader = await session.QueryAsync(plan.Statement);
        return await window.TryWriteAsync(plan, reader, output, session.Cancellation);
    }

    /// <summary>Finds what makes this window and later ones quick: bookmarks or a key block, and a count that is needed anyway.</summary>
    private async Task<WindowFacts> WarmCacheAsync()
    {
        await cache.CheckAsync(Counting.Lookup, Positions.Lookup);
        var needsCount = await NeedsCountAsync();
        var cached = CanCachePositions() ? await Positions.GetAsync() : null;
        if (cached is { IsOrderCostly: false })
        {
            await WalkAsync(cached.Bookmarks, toEnd: needsCount && Skipped >= FarStart);
        }

        // The count may show that the other end is nearer.
        var count = needsCount ? await Counting.ExactlyAsync() : Counting.Known;
        if (cached is { IsOrderCostly: true } && !cached.Serve(facts.Slice))
        {
            await Positions.ReadKeyBlockAsync(facts.Slice, count, Counting.Lookup.StaleAsOf);
        }

        return cached is null ? facts with { Count = count } : With(Positions.Lookup.Candidate!.Value);
    }

    // Walking to the window costs no more than skipping to it would, and serves every later jump before it.
    private async Task WalkAsync(Bookmarks bookmarks, bool toEnd)
    {
        var goal = toEnd ? long.MaxValue : Skipped;
        if (bookmarks.Serves(goal) || IsNearEnd(bookmarks))
        {
            return;
        }

        if (session.MaxCost is not null)
        {
            // The planner prices a cursor as if it were read to its end, so the cost limit is checked on the statement that the walk
            // replaces.
            await CostLimit.RequireAsync(session, toEnd ? RowCounter.Counting(facts.Rows.Matching) : WindowPlan.For(facts).Statement);
        }

        if (await Positions.WalkAsync(goal) is { } total)
        {
            Counting.Lookup.Store(total, 0, Positions.Lookup.StaleAsOf);
        }
    }

    // Rows that look the same have the same sort values, so no position tells them apart.
    private bool CanCachePositions() => Positions.Lookup.IsWorthBuilding && query.Order.TieBreak is not TieBreak.AllFields;

    /// <summary>Whether counting back from the last row is far less work than walking on from the last bookmark.</summary>
    private bool IsNearEnd(Bookmarks bookmarks) => Counting.Known - Skipped < Math.Min((Skipped - bookmarks.Reach) / 4, FarStart);

    private async Task<bool> NeedsCountAsync() => IsDeep && await Counting.IsNeededAsync();

    private WindowFacts With(Positions cached) =>
        facts with { Bookmarks = cached.Bookmarks, KeyBlock = cached.KeyBlock, Count = Counting.Known };
}
