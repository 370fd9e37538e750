using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Keeping;
using GridApi.Postgres.Windows.Strategies;

namespace GridApi.Postgres.Windows;

/// <summary>Decides the order of one request's work: what to learn before its rows are read.</summary>
internal sealed class WindowRun(Session session, BoundQuery query, WindowReading window, QueryMemory memory, RowCounter counter)
{
    // In the planner's units, about ten milliseconds for the first window.
    private const double CostlyOrder = 2_000;

    // From here on, one walk over all rows is cheaper than a walk to the window and a count.
    private const long FarStart = 32 * Bookmarks.Stride;

    private readonly CountMode mode = query.Query.Count;
    private readonly WindowFacts facts = window.Facts;
    private readonly WindowCount counting = new(session, query, window, memory, counter);

    private long Skipped => facts.Slice.Offset;

    private bool IsDeep => Skipped >= Bookmarks.Stride;

    private bool IsNearEnd => memory.Count.Rows - Skipped < Math.Min((Skipped - memory.Positions.Bookmarks.Reach) / 4, FarStart);

    /// <summary>Writes the rows, and gives their count.</summary>
    public async Task<RowCount?> RunAsync(IRowOutput output)
    {
        session.Within(query.Grid.Limits);
        if (mode is CountMode.None && Skipped == 0)
        {
            var plan = WindowPlan.For(facts);
            session.AllowsGenericPlan = await GenericPlans.SuitAsync(session, query, facts.Rows, plan.Statement, memory.Began);
            await TryWriteAsync(plan, output);
            return null;
        }

        session.HoldSnapshot(facts.Rows.Facts);
        if (!await TryInOneTripAsync(output))
        {
            await session.BeginAsync();
            if (!await TryWriteAsync(WindowPlan.For(await LearnAsync()), output))
            {
                // Under staleSeconds a kept key may be that of a row that has gone.
                memory.Positions.KeyRun = null;
                await TryWriteAsync(WindowPlan.For(facts), output);
            }
        }

        return mode is CountMode.None ? null : await counting.CountAsync();
    }

    /// <summary>
    /// The plan that would run now. It reads no rows, so where positions must be found first, its SQL is that which finds
    /// the same rows without them.
    /// </summary>
    public async Task<WindowPlan> ForeseeAsync()
    {
        session.HoldSnapshot(facts.Rows.Facts);
        await session.BeginAsync();
        if (Skipped == 0)
        {
            return WindowPlan.For(facts);
        }

        var isCostly = await IsOrderCostlyAsync();
        var count = await OwesCountAsync() && isCostly is null
            ? await counter.EstimateAsync(session, query.Grid, facts.Rows.Matching, CountMode.Estimated)
            : memory.Count.Rows;
        var plan = WindowPlan.For(With(memory.Positions) with { Count = count });
        return isCostly switch
        {
            true => plan with { Strategy = KeyRunStrategy.Name },
            false when IsDeep && !IsNearEnd => plan with { Strategy = BookmarkStrategy.Name },
            _ => plan,
        };
    }

    // The version arrives with the rows. If it shows that the kept positions are out of date, those few rows are dropped.
    private async Task<bool> TryInOneTripAsync(IRowOutput output)
    {
        var guess = Skipped > 0 ? memory.Guess : null;
        if (Skipped > 0 && (guess is null || !Suffices(guess)))
        {
            return false;
        }

        var plan = WindowPlan.For(guess is null ? facts : With(guess));
        await using var reader = await session.QueryAsync(plan.Statement);
        if (guess is not null && guess != memory.Positions && (IsDeep || guess.KeyRun is not null))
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

    private bool Suffices(KeptPositions kept) =>
        kept.IsOrderCostly is { } isCostly && (isCostly ? kept.KeyRun?.Covers(facts.Slice) is true : kept.Bookmarks.Serves(Skipped));

    private WindowFacts With(KeptPositions kept) => facts with { Bookmarks = kept.Bookmarks, KeyRun = kept.KeyRun };

    /// <summary>Null where no positions can be kept.</summary>
    private async Task<bool?> IsOrderCostlyAsync() => !memory.Keeps || query.Order.TieBreak is TieBreak.AllFields
        ? null
        : memory.Positions.IsOrderCostly ??=
            facts.Rows.Key.Count > 0 && (await Plan.OfAsync(facts.Rows.Select([], new(0, 100)), session)).Cost > CostlyOrder;

    private async Task<bool> OwesCountAsync() => IsDeep && await counting.IsOwedAsync();

    private async Task<WindowFacts> LearnAsync()
    {
        var (rows, kept) = (facts.Rows, memory.Positions);
        var (isCostly, owesCount) = (await IsOrderCostlyAsync(), await OwesCountAsync());
        if (isCostly is false)
        {
            await WalkAsync(toEnd: owesCount && Skipped >= FarStart);
        }

        // A count that is owed anyway may show that the other end is nearer.
        var count = owesCount ? await counting.ExactlyAsync() : memory.Count.Rows;
        if (isCostly is true && !Suffices(kept))
        {
            KeyRun? own = null;
            await memory.BuildPositionsAsync(async positions => own = positions.KeyRun =
                Suffices(positions) ? positions.KeyRun : await KeyRun.ReadAsync(session, rows, facts.Slice, count));
            return facts with { KeyRun = own, Count = count };
        }

        return With(kept) with { Count = count };
    }

    // Walking to the window costs no more than skipping to it would, and serves every later jump before it.
    private async Task WalkAsync(bool toEnd)
    {
        var goal = toEnd ? long.MaxValue : Skipped;
        if (!memory.Positions.Bookmarks.Serves(goal) && !IsNearEnd)
        {
            if (session.MostCost is not null)
            {
                // A cursor is priced as if it were read to its end, so what the walk stands in for is priced instead.
                await CostLimit.RequireAsync(session, toEnd ? RowCounter.Counting(facts.Rows.Matching) : WindowPlan.For(facts).Statement);
            }

            await memory.BuildPositionsAsync(kept =>
                kept.Bookmarks.Serves(goal) ? Task.CompletedTask : new BookmarkWalk(session, facts.Rows, kept).ExtendAsync(goal));
        }

        if (memory.Positions.Bookmarks.Total is { } total)
        {
            memory.Count.Rows ??= total;
        }
    }
}
