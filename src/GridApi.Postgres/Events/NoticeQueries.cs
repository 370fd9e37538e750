using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>Asks the database about notices: each question once, however many listeners have it, and few at a time.</summary>
internal sealed class NoticeQueries(Database database) : IDisposable
{
    // The rest of the pool is left to requests.
    private const int MostAtOnce = 2;

    private readonly SemaphoreSlim turns = new(MostAtOnce);
    private readonly CancellationTokenSource stop = new();

    /// <summary>Each row as JSON: its one cell, or else an array of them.</summary>
    public Task<List<string>> AskAsync(Delivery delivery, IReadOnlyList<string?[]> rows, Limits limits, Func<NoticeSql, NoticeQuery> ask)
    {
        if (rows.Count == 0)
        {
            return Task.FromResult<List<string>>([]);
        }

        var query = ask(new(delivery.Notice, rows, database.Text));
        var question = string.Join('\0', query.Statement.Parameters.Select(parameter => parameter.Text).Prepend(query.Statement.Sql));
        return delivery.Answers.GetOrAdd(question, _ => new(() => RunAsync(query, limits))).Value;
    }

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
        turns.Dispose();
    }

    private async Task<List<string>> RunAsync(NoticeQuery query, Limits limits)
    {
        var ct = stop.Token;
        await turns.WaitAsync(ct);
        try
        {
            return await database.RunAsync(limits.Timeout(), session => ReadAsync(session, query), ct);
        }
        finally
        {
            turns.Release();
        }
    }

    private static async Task<List<string>> ReadAsync(Session session, NoticeQuery query)
    {
        await using var reader = await session.QueryAsync(query.Statement);
        using var cells = new CellBuffer();
        var rows = new List<string>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            var row = string.Join(',', query.Formats.Select((format, ordinal) => Spell(reader, ordinal, format, cells)));
            rows.Add(query.Formats.Count == 1 ? row : $"[{row}]");
        }

        return rows;
    }

    private static string Spell(NpgsqlDataReader reader, int ordinal, CellFormat format, CellBuffer cells)
    {
        if (reader.IsDBNull(ordinal))
        {
            return "null";
        }

        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            format.WriteJson(cells.Read(reader, ordinal, format), json);
        }

        return Encoding.UTF8.GetString(text.WrittenSpan);
    }
}
