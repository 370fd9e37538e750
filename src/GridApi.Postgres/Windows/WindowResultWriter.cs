using GridApi.Core.Queries;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows.Strategies;
using Npgsql;

namespace GridApi.Postgres.Windows;

/// <summary>Works out which slice a window is, and writes its rows.</summary>
internal sealed class WindowResultWriter : IDisposable
{
    private readonly RowWriter writer;
    private readonly CursorCodec cursors;
    private readonly Slice slice;
    private readonly long size;
    private RowPosition? firstPosition;
    private RowPosition? lastPosition;

    public WindowResultWriter(BoundQuery query, SqlEnvironment environment)
    {
        if (query is { Order.Distance: { } distance, HasRawCells: false } && query.Fields.All(field => field.Name != distance.Name))
        {
            query = query with { Fields = [.. query.Fields, distance] };
        }

        query = query.Grid.Editing is { } editing ? query with { Fields = [.. query.Fields, editing.Version] } : query;
        query = query.Labels.Count > 0 ? query with { Fields = [.. query.Fields, .. query.Labels] } : query;
        Rows = new(query, environment);
        cursors = new(query, Rows.Terms);
        var window = query.Query.Window;
        Start = window.Start;
        size = window.Size;
        RowPosition? past = null;
        if (window.Cursor is { } input)
        {
            (var index, past) = cursors.Read(input);
            Start = input.IsBefore ? Math.Max(index - size, 0) : index + 1;
            size = input.IsBefore && past is null ? Math.Max(index - Start, 0) : size;
        }

        // One row beyond the window tells whether there are more, with no count.
        slice = new(past is null ? Start : 0, size + 1) { Past = past, IsBackward = past is not null && window.Cursor!.IsBefore };

        // Rows that look the same have the same sort values, so only an index tells them apart.
        var positionTerms = query.Order.TieBreak is TieBreak.AllFields ? [] : Rows.Terms;
        writer = new(query.Fields, Rows.Columns, positionTerms, query.HasRawCells)
        {
            Ids = RowIds.For(query),
            Labels = query.Query.WantsLabels ? query.Labels.Count : null,
        };
    }

    public OrderedRows Rows { get; }

    public WindowFacts Facts => new(Rows, writer.Selected, slice);

    /// <summary>The index of the first row. For a window found by a cursor, it is counted from the index in that cursor.</summary>
    public long Start { get; private set; }

    public long Written { get; private set; }

    public bool HasMore { get; private set; }

    /// <summary>Whether the window was found by its index, so that <see cref="Start"/> is true now.</summary>
    public bool IsByIndex => slice.Past is null;

    /// <summary>Writes the rows. Returns false, having written nothing, if rows that the plan expected have gone.</summary>
    public async Task<bool> TryWriteAsync(WindowPlan plan, NpgsqlDataReader reader, IRowOutput output, CancellationToken ct)
    {
        var wanted = size;
        var hasRow = await reader.ReadAsync(ct);
        var found = hasRow && (slice.IsBackward || plan.ExpectedRows is not null) ? reader.GetInt64(writer.Selected.Count) : 0;
        if (found < plan.ExpectedRows)
        {
            return false;
        }

        output.NameStrategy(plan.Strategy);
        if (slice.IsBackward)
        {
            if (found > size)
            {
                // The first row is the extra one. It only shows that there are rows before the window, and is skipped.
                Start = Math.Max(Start, 1);
                hasRow = await reader.ReadAsync(ct);
            }
            else
            {
                Start = 0;
                wanted = found;
            }
        }

        for (; hasRow && Written < wanted; hasRow = await reader.ReadAsync(ct))
        {
            output.WriteRow(reader, writer);
            firstPosition = Written == 0 && Start > 0 ? writer.PositionOf(reader) : firstPosition;
            Written++;
            lastPosition = Written == wanted ? writer.PositionOf(reader) : null;
            await output.FlushIfFullAsync(ct);
        }

        HasMore = hasRow || slice.IsBackward;
        return true;
    }

    public WindowResult ToResult(RowCount? count)
    {
        var next = HasMore ? cursors.Write(new(Start + Written - 1, lastPosition)) : null;

        // From a window past the end, the previous one is that of the last rows.
        var previousIndex = Written == 0 && count is { IsExact: true } exact ? Math.Min(Start, exact.Rows) : Start;
        var previous = Start == 0 ? null : cursors.Write(new(previousIndex, firstPosition));
        return new(Start, count?.Rows, count?.IsExact ?? false, HasMore, next, previous);
    }

    public void Dispose() => writer.Dispose();
}
