using GridApi.Core.Binding;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Windows;

/// <summary>Reads one window of a query and writes its rows.</summary>
internal sealed class WindowReading : IDisposable
{
    private readonly RowWriter writer;
    private readonly CursorCodec cursors;
    private readonly Slice slice;
    private readonly long size;
    private RowPosition? first;
    private RowPosition? last;

    public WindowReading(BoundQuery query, TextSupport text)
    {
        Rows = new(query, text);
        cursors = new(query, Rows.Terms);
        var window = query.Query.Window;
        (Start, size) = (window.Start, window.Size);
        RowPosition? past = null;
        if (window.Cursor is { } sent)
        {
            (var index, past) = cursors.Read(sent);
            Start = sent.IsBefore ? Math.Max(index - size, 0) : index + 1;
            size = sent.IsBefore && past is null ? Math.Max(index - Start, 0) : size;
        }

        // One row beyond the window tells whether there are more, with no count.
        slice = new(past is null ? Start : 0, size + 1) { Past = past, IsBackward = past is not null && window.Cursor!.IsBefore };

        // Rows that look the same have the same sort values, so only an index tells them apart.
        writer = new(query.Fields, Rows.Columns, query.Order.TieBreak is TieBreak.AllFields ? [] : Rows.Terms) { Ids = RowIds.For(query) };
    }

    public OrderedRows Rows { get; }

    /// <summary>The index of the first row. Beside a cursor it is as the cursor knew it.</summary>
    public long Start { get; private set; }

    public long Written { get; private set; }

    public bool HasMore { get; private set; }

    /// <summary>Whether the window was found by its index, so that <see cref="Start"/> is true now.</summary>
    public bool IsByIndex => slice.Past is null;

    public async Task WriteAsync(Session session, IRowOutput output)
    {
        await using var reader = await session.QueryAsync(Rows.Select(writer.Selected, slice));
        var wanted = size;
        var hasRow = await reader.ReadAsync(session.Cancellation);
        if (slice.IsBackward)
        {
            var found = hasRow ? reader.GetInt64(writer.Selected.Count) : 0;
            (wanted, Start) = found > size ? (size, Math.Max(Start, 1)) : (found, 0);
            hasRow = found > size ? await reader.ReadAsync(session.Cancellation) : hasRow;
        }

        for (; hasRow && Written < wanted; hasRow = await reader.ReadAsync(session.Cancellation))
        {
            writer.Write(reader, output.Json);
            first = Written == 0 && Start > 0 ? writer.PositionOf(reader) : first;
            last = ++Written == wanted ? writer.PositionOf(reader) : null;
            await output.FlushIfFullAsync(session.Cancellation);
        }

        HasMore = hasRow || slice.IsBackward;
    }

    public WindowResult ToResult(RowCount? count) => new(
        Start,
        count?.Rows,
        count?.IsExact ?? false,
        HasMore,
        HasMore ? cursors.Write(new(Start + Written - 1, last)) : null,
        Start > 0 ? cursors.Write(new(Written == 0 && count is { IsExact: true, Rows: var all } ? Math.Min(Start, all) : Start, first)) : null,
        "plain");

    public void Dispose() => writer.Dispose();
}
