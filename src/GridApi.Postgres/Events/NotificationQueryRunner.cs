using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>Runs the queries about notifications, few at a time. They are shared between streams, and so belong to no request.</summary>
internal sealed class NotificationQueryRunner(Database database) : IDisposable
{
    // The rest of the pool is left to requests.
    private const int MaxConcurrency = 2;

    private readonly SemaphoreSlim slots = new(MaxConcurrency);
    private readonly CancellationTokenSource stop = new();

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
        slots.Dispose();
    }

    public async Task<List<string>> RunAsync(NotificationQuery query, Limits limits, DatabaseIdentity? identity)
    {
        var ct = stop.Token;
        await slots.WaitAsync(ct);
        try
        {
            return await database.RunAsync(limits.Timeout(), session => ReadAsync(session, query), new(ct) { Identity = identity });
        }
        finally
        {
            slots.Release();
        }
    }

    private static async Task<List<string>> ReadAsync(Session session, NotificationQuery query)
    {
        await using var reader = await session.QueryAsync(query.Statement);
        using var cells = new CellBuffer();
        var rows = new List<string>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            var row = string.Join(',', query.Formats.Select((format, ordinal) => ToJson(reader, ordinal, format, cells)));
            rows.Add(query.Formats.Count == 1 ? row : $"[{row}]");
        }

        return rows;
    }

    private static string ToJson(NpgsqlDataReader reader, int ordinal, CellFormat format, CellBuffer cells)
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
