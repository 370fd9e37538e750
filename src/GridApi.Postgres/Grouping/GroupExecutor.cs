using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Grouping;

/// <summary>Reads one request's pivot columns, groups, count and totals, from one snapshot and in as few scans as it can.</summary>
internal sealed class GroupExecutor(Session session, BoundQuery query, SqlEnvironment environment)
{
    public const string Strategy = "groups";

    // With no statistics on a date's period the planner expects a group for each row, and so too many to pass between workers.
    private static readonly Statement ExpectFewGroups = Statement.Setup("SELECT set_config('parallel_tuple_cost', '0.01', true)");

    /// <summary>What goes with leaves. It comes before them, since a pivot may yet be refused.</summary>
    public async Task<Summary> SummarizeAsync()
    {
        if (query.Groups is { HasTotals: true } or { PivotBy.Count: > 0 })
        {
            session.HoldSnapshot();
        }

        var pivot = await ReadPivotAsync();
        return new(await ReadTotalsAsync(pivot), pivot);
    }

    public async Task<WindowResult> WriteGroupsAsync(IRowOutput output, RowCounter counter)
    {
        var (cursors, mode, needsAll) = (new CursorCodec(query, []), query.Query.Count, query.Groups!.Query.NeedsAllGroups);
        var (start, size) = Locate(query.Query.Window, cursors);
        session.HoldSnapshot(StatementFacts.None.WithTable(query.Grid.Table));
        if (query.Groups.Level?.Operand is BucketOperand)
        {
            await session.ExecuteAsync(ExpectFewGroups);
        }

        var pivot = await ReadPivotAsync();
        using var window = new GroupWindow(query, environment, pivot);
        var estimate = mode is CountMode.Estimated || (mode is CountMode.Auto && !window.SeesAllGroups)
            ? await counter.EstimateAsync(session, query.Grid, window.Matching, mode)
            : null;
        var counts = needsAll || (mode is not CountMode.None && estimate is null);
        (long Written, long? Count, byte[]? Totals) read = (0, null, null);
        bool hasRow;
        await using (var reader = await session.QueryAsync(window.Select(start, size + 1, counts)))
        {
            if (hasRow = await reader.ReadAsync(session.Cancellation))
            {
                read = (0, counts ? reader.GetInt64(reader.FieldCount - 1) : null, window.ReadTotals(reader));
            }

            if (needsAll && read.Count > start + size)
            {
                throw query.Query.Window.TooManyRows();
            }

            output.NameStrategy(Strategy);
            for (; hasRow && read.Written < size; read.Written++, hasRow = await reader.ReadAsync(session.Cancellation))
            {
                window.Write(reader, output.Json);
                await output.FlushIfFullAsync(session.Cancellation);
            }
        }

        var seen = start + read.Written;
        RowCount? count = mode is CountMode.None ? null
            : read.Count is { } all ? new(all, IsExact: true)
            : hasRow ? new(Math.Max(estimate ?? 0, seen + 1), IsExact: false)
            : new(read.Written > 0 || start == 0 ? seen : await RowCounter.CountAsync(session, window.Matching), IsExact: true);
        var previous = start == 0 ? null : cursors.Write(new(Math.Min(start, count is { IsExact: true } exact ? exact.Rows : start), null));
        return new(start, count?.Rows, count?.IsExact ?? false, hasRow, hasRow ? cursors.Write(new(seen - 1, null)) : null, previous)
        {
            Summary = new(read.Totals ?? await ReadTotalsAsync(pivot), pivot),
        };
    }

    /// <summary>The statement for the groups, less the pivot's columns, which only the rows can tell.</summary>
    public static Statement PreviewPlan(BoundQuery query, SqlEnvironment environment)
    {
        var (start, size) = Locate(query.Query.Window, new(query, []));
        using var window = new GroupWindow(query, environment, null);
        return window.Select(start, size + 1, counts: query.Query.Count is CountMode.Auto or CountMode.Exact);
    }

    private static (long Start, long Size) Locate(Window window, CursorCodec cursors)
    {
        if (window.Cursor is not { } input)
        {
            return (window.Start, window.Size);
        }

        var index = cursors.Read(input).Index;
        return input.IsBefore ? (Math.Max(index - window.Size, 0), Math.Clamp(index, 0, window.Size)) : (index + 1, window.Size);
    }

    private async Task<List<GroupColumn>?> ReadPivotAsync() =>
        query.Groups!.PivotBy.Count == 0 ? null : await PivotReader.ReadAsync(session, query, environment);

    private async Task<byte[]?> ReadTotalsAsync(List<GroupColumn>? pivot)
    {
        if (query.Groups is not { HasTotals: true } groups)
        {
            return null;
        }

        // The totals of a tree are those of all its matches, whichever level is listed.
        var filter = query.Query.Level is null ? query.Filter : groups.WholeSet;
        var rows = new GroupedRows(query, environment, filter, [], pivot is null ? [] : groups.PivotBy);
        using var cells = new ResultCells();

        // With no aggregate at all, the statement would give a row for each of the grid's.
        cells.Add(rows.CountRows());
        var members = GroupWindow.ColumnsOf(groups, pivot).ConvertAll(column => (column.Name, cells.Add(rows.Value(column))));
        await using var reader =
            await session.QueryAsync(new Statement($"SELECT {cells.Selected} FROM {rows.From}", rows.Scope.Parameters));
        await reader.ReadAsync(session.Cancellation);
        return cells.ToObject(reader, members);
    }
}
