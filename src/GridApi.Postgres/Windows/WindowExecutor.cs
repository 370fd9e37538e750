using GridApi.Core.Queries;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>Decides the order of one request's work: what to learn before its rows are read.</summary>
internal sealed class WindowExecutor(Session session, BoundQuery query, WindowResultWriter window, QueryCache cache, RowCounter counter)
{
    // In the planner's units, about ten milliseconds for the first window.
    private const double CostlyOrder = 2_000;

    // From here on, one walk over all rows is cheaper than a walk to the window and a count.
    private const long FarStart = 32 * Bookmarks.Stride;

    private readonly CountMode mode = query.Query.Count;
    private readonly WindowFacts facts = window.Facts;
    private readonly WindowCounter counting = new(session, query, window, cache, counter);

    private long Skipped => facts.Slice.Offset;

    private bool IsDeep => Skipped >= Bookmarks.Stride;

    private bool IsNearEnd => cache.Count.Rows - Skipped < Math.Min((Skipped - cache.Positions.Bookmarks.Reach) / 4, FarStart);

    /// <summary>Writes the rows, and gives their count.</summary>
    public async Task<RowCount?> RunAsync(IRowOutput output)
    {
        session.Within(query.Grid.Limits);
        if (mode is CountMode.None && Skipped == 0)
        {
            var plan = WindowPlan.For(facts);
            session.AllowsGenericPlan = await GenericPlans.CanUseAsync(session, query, facts.Rows, plan.Statement, cache.Began);
            await TryWriteAsync(plan, output);
            return null;
        }

        session.HoldSnapshot(facts.Rows.Facts);
        if (!await TryInOneTripAsync(output))
        {
            await session.BeginAsync();
            if (!await TryWriteAsync(WindowPlan.For(await WarmCacheAsync()), output))
            {
                // Under staleSeconds a kept key may be that of a row that has gone.
                cache.Positions.KeyBlock = null;
                await TryWriteAsync(WindowPlan.For(facts), output);
            }
        }

        return mode is CountMode.None ? null : await counting.CountAsync();
    }

    /// <summary>
    /// The plan that would run now. It reads no rows, so where positions must be found first, its SQL is that which finds
    /// the same rows without them.
    /// </summary>
    public async Task<WindowPlan> PreviewPlanAsync()
    {
        session.HoldSnapshot(facts.Rows.Facts);
        await session.BeginAsync();
        if (Skipped == 0)
        {
            return WindowPlan.For(facts);
        }

        var isCostly = await IsOrderCostlyAsync();
        var count = await NeedsCountAsync() && isCostly is null
            ? await counter.EstimateAsync(session, query.Grid, facts.Rows.Matching, CountMode.Estimated)
            : cache.Count.Rows;
        var plan = WindowPlan.For(With(cache.Positions) with { Count = count });
        return isCostly switch
        {
            true => plan with { Strategy = KeyBlockStrategy.Name },
            false when IsDeep && !IsNearEnd => plan with { Strategy = BookmarkStrategy.Name },
            _ => plan,
        };
    }

    // The version arrives with the rows. If it shows that the kept positions are out of date, those few rows are dropped.
    private async Task<bool> TryInOneTripAsync(IRowOutput output)
    {
        var guess = Skipped > 0 ? cache.LastPositions : null;
        if (Skipped > 0 && (guess is null || !Suffices(guess)))
        {
            return false;
        }

        var plan = WindowPlan.For(guess is null ? facts : With(guess));
        await using var reader = await session.QueryAsync(plan.Statement);
        if (guess is not null && guess != cache.Positions && (IsDeep || guess.KeyBlock is not null))
        {
            return false;
        }

        return await window.TryWriteAsync(plan, reader, output, session.Cancellation);
    }

    private async Task<bool> TryWriteAsync(WindowPlan plan, IRowOutput output)
    {
        await using var reader = await session.QueryAsync(plan.Statement);
        return await window.TryWriteAsync(plan, reader, output, session.Cancellation);
    }

    private bool Suffices(CachedPositions cached) =>
        cached.IsOrderCostly is { } isCostly
            && (isCostly ? cached.KeyBlock?.Covers(facts.Slice) is true : cached.Bookmarks.Serves(Skipped));

    private WindowFacts With(CachedPositions cached) => facts with { Bookmarks = cached.Bookmarks, KeyBlock = cached.KeyBlock };

    /// <summary>Null where no positions can be kept.</summary>
    private async Task<bool?> IsOrderCostlyAsync() => !cache.IsEnabled || query.Order.TieBreak is TieBreak.AllFields
        ? null
        : cache.Positions.IsOrderCostly ??=
            facts.Rows.Key.Count > 0 && (await QueryPlan.OfAsync(facts.Rows.Select([], new(0, 100)), session)).Cost > CostlyOrder;

    private async Task<bool> NeedsCountAsync() => IsDeep && await counting.IsNeededAsync();

    private async Task<WindowFacts> WarmCacheAsync()
    {
        var (rows, cached) = (facts.Rows, cache.Positions);
        var (isCostly, needsCount) = (await IsOrderCostlyAsync(), await NeedsCountAsync());
        if (isCostly is false)
        {
            await WalkAsync(toEnd: needsCount && Skipped >= FarStart);
        }

        // A count that is owed anyway may show that the other end is nearer.
        var count = needsCount ? await counting.ExactlyAsync() : cache.Count.Rows;
        if (isCostly is true && !Suffices(cached))
        {
            KeyBlock? own = null;
            await cache.BuildPositionsAsync(async positions => own = positions.KeyBlock =
                Suffices(positions) ? positions.KeyBlock : await KeyBlock.ReadAsync(session, rows, facts.Slice, count));
            return facts with { KeyBlock = own, Count = count };
        }

        return With(cached) with { Count = count };
    }

    // Walking to the window costs no more than skipping to it would, and serves every later jump before it.
    private async Task WalkAsync(bool toEnd)
    {
        var goal = toEnd ? long.MaxValue : Skipped;
        if (!cache.Positions.Bookmarks.Serves(goal) && !IsNearEnd)
        {
            if (session.MaxCost is not null)
            {
                // A cursor is priced as if it were read to its end, so what the walk stands in for is priced instead.
                await CostLimit.RequireAsync(session, toEnd ? RowCounter.Counting(facts.Rows.Matching) : WindowPlan.For(facts).Statement);
            }

            await cache.BuildPositionsAsync(cached =>
                cached.Bookmarks.Serves(goal) ? Task.CompletedTask : new BookmarkWalk(session, facts.Rows, cached).ExtendAsync(goal));
        }

        if (cache.Positions.Bookmarks.Total is { } total)
        {
            cache.Count.Rows ??= total;
        }
    }
}
