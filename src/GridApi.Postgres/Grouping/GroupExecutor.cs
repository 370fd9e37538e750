using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;
using GridApi.Postgres.Windows.Strategies;
using Npgsql;

namespace GridApi.Postgres.Grouping;

/// <summary>
/// Reads one request's pivot columns, groups, count and totals, all from one snapshot. The pivot's columns come first, since the other
/// statements have an aggregate for each. The count and the totals come with the groups where they can, which saves their scans.
/// </summary>
internal sealed class GroupExecutor(RequestCache cache, BoundQuery query)
{
    public const string Strategy = "groups";

    // The planner has no statistics on a date's bucket and expects a group for each row, which would rule out a parallel plan.
    private static readonly Statement ExpectFewGroups = Statement.Setup("SELECT set_config('parallel_tuple_cost', '0.01', true)");

    private readonly Session session = cache.Session;
    private readonly BoundGroups groups = query.Groups!;
    private readonly CountMode mode = query.Query.Count;
    private readonly CursorCodec cursors = new(query, []);

    /// <summary>
    /// Reads the totals and the pivot's columns for a window of rows. This runs first, since a pivot with too many columns is rejected.
    /// </summary>
    public async Task<Summary> SummarizeAsync()
    {
        session.Within(query.Grid.Limits);
        if (groups.HasTotals || groups.PivotBy.Count > 0)
        {
            HoldSnapshot();
        }

        var pivot = await ReadPivotAsync();
        return new(await ReadTotalsAsync(pivot), pivot);
    }

    public async Task<WindowResult> WriteGroupsAsync(IRowOutput output, RowCounter counter)
    {
        var (start, size) = Locate();
        session.Within(query.Grid.Limits);
        HoldSnapshot();
        if (groups.Level?.Operand is BucketOperand)
        {
            await session.ExecuteAsync(ExpectFewGroups);
        }

        var pivot = await ReadPivotAsync();
        using var window = new GroupWindow(query, cache.Environment, pivot);
        var estimate = await EstimateAsync(window, counter);
        var counts = CountsGroups(estimate);
        output.NameStrategy(Strategy);
        var page = await window.Read(start, size + 1, counts)
            .RunAsync(cache, output, (reader, rows) => WritePageAsync(window, reader, rows, start, size, counts));

        var count = mode is CountMode.None ? (RowCount?)null : await CountAsync(window, page, start, estimate);
        var next = page.HasMore ? cursors.Write(new(start + page.Written - 1, null)) : null;
        var previousIndex = count is { IsExact: true } exact ? Math.Min(start, exact.Rows) : start;
        var previous = start == 0 ? null : cursors.Write(new(previousIndex, null));
        return new(start, count?.Rows, count?.IsExact ?? false, page.HasMore, next, previous)
        {
            Summary = new(page.Totals ?? await ReadTotalsAsync(pivot), pivot),
        };
    }

    /// <summary>The statement for the groups, without the pivot's columns, which are not known until rows are read.</summary>
    public async Task<WindowPlan> PreviewPlanAsync(RowCounter counter)
    {
        var (start, size) = Locate();
        HoldSnapshot();
        using var window = new GroupWindow(query, cache.Environment, null);
        var read = window.Read(start, size + 1, CountsGroups(await EstimateAsync(window, counter)));
        if (groups.PivotBy.Count == 0)
        {
            await read.PreviewAsync<Page>(cache);
        }

        return new(Strategy, read.Statement);
    }

    /// <summary>For <c>explain</c>: records in the trace whether the totals would come from the cache.</summary>
    public async Task PreviewTotalsAsync()
    {
        if (groups is { HasTotals: true, PivotBy.Count: 0 })
        {
            using var totals = new TotalsReader(query, cache.Environment, null);
            await totals.PreviewAsync(cache);
        }
    }

    private void HoldSnapshot() => session.HoldSnapshot(StatementFacts.None.WithTable(query.Grid.Table));

    /// <summary>The window's first index and its size. A cursor of groups holds only an index.</summary>
    private (long Start, long Size) Locate()
    {
        var window = query.Query.Window;
        if (window.Cursor is not { } input)
        {
            return (window.Start, window.Size);
        }

        var index = cursors.Read(input).Index;
        return input.IsBefore ? (Math.Max(index - window.Size, 0), Math.Clamp(index, 0, window.Size)) : (index + 1, window.Size);
    }

    private async Task<long?> EstimateAsync(GroupWindow window, RowCounter counter) =>
        mode is CountMode.Estimated || (mode is CountMode.Auto && !window.SeesAllGroups)
            ? await counter.EstimateAsync(session, query.Grid, window.Matching, mode)
            : null;

    private bool CountsGroups(long? estimate) => groups.Query.NeedsAllGroups || (mode is not CountMode.None && estimate is null);

    private async Task<Page> WritePageAsync(
        GroupWindow window, NpgsqlDataReader reader, IRowOutput output, long start, long size, bool counts)
    {
        if (!await reader.ReadAsync(session.Cancellation))
        {
            return new(0, HasMore: false, null, null);
        }

        var count = counts ? reader.GetInt64(reader.FieldCount - 1) : (long?)null;
        if (groups.Query.NeedsAllGroups && count > start + size)
        {
            throw query.Query.Window.TooManyRows();
        }

        var totals = window.ReadTotals(reader);
        var hasRow = true;
        long written = 0;
        while (hasRow && written < size)
        {
            window.Write(reader, output.Json);
            written++;
            await output.FlushIfFullAsync(session.Cancellation);
            hasRow = await reader.ReadAsync(session.Cancellation);
        }

        return new(written, hasRow, count, totals);
    }

    private async Task<RowCount> CountAsync(GroupWindow window, Page page, long start, long? estimate)
    {
        var seen = start + page.Written;
        if (page.Count is { } all)
        {
            return new(all, IsExact: true);
        }

        if (page.HasMore)
        {
            return new(Math.Max(estimate ?? 0, seen + 1), IsExact: false);
        }

        var isPastEnd = page.Written == 0 && start > 0;
        return new(isPastEnd ? await RowCounter.CountAsync(session, window.Matching) : seen, IsExact: true);
    }

    private async Task<List<GroupColumn>?> ReadPivotAsync() => groups.PivotBy.Count == 0 ? null : await PivotReader.ReadAsync(cache, query);

    private async Task<byte[]?> ReadTotalsAsync(List<GroupColumn>? pivot)
    {
        if (!groups.HasTotals)
        {
            return null;
        }

        using var totals = new TotalsReader(query, cache.Environment, pivot);
        return await totals.ReadAsync(cache);
    }

    /// <summary>What a window of groups tells besides its rows. The count and the totals are null where it did not give them.</summary>
    private sealed record Page(long Written, bool HasMore, long? Count, byte[]? Totals) : IAggregateResult
    {
        public long Bytes => Totals?.Length ?? 0;
    }
}
