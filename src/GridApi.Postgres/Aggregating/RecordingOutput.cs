using System.Buffers;
using System.Text.Json;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Aggregating;

/// <summary>Passes groups or facet values on to a reply, and keeps a copy of their JSON for the cache while they are small.</summary>
internal sealed class RecordingOutput : IRowOutput, IDisposable
{
    private const long MaxBytes = 1024 * 1024;
    private const int ArrayBytes = 32;

    private readonly IRowOutput? reply;
    private readonly ArrayBufferWriter<byte> row = new();

    /// <param name="reply">Where the rows go, or null for a result that has none.</param>
    public RecordingOutput(IRowOutput? reply)
    {
        this.reply = reply;
        Json = new(row, CellJson.Options);
    }

    public Utf8JsonWriter Json { get; }

    /// <summary>The JSON of each row so far, or null once they have become too large.</summary>
    public List<byte[]>? Rows { get; private set; } = [];

    public long Bytes { get; private set; }

    public static async ValueTask WriteAsync(IEnumerable<byte[]> rows, IRowOutput reply, CancellationToken ct)
    {
        foreach (var row in rows)
        {
            reply.Json.WriteRawValue(row, skipInputValidation: true);
            await reply.FlushIfFullAsync(ct);
        }
    }

    public void NameStrategy(string name) => reply?.NameStrategy(name);

    public ValueTask FlushIfFullAsync(CancellationToken ct)
    {
        Json.Flush();
        Bytes += ArrayBytes + row.WrittenCount;
        Rows = Bytes <= MaxBytes ? Rows : null;
        Rows?.Add(row.WrittenSpan.ToArray());
        reply!.Json.WriteRawValue(row.WrittenSpan, skipInputValidation: true);
        row.ResetWrittenCount();
        Json.Reset();
        return reply.FlushIfFullAsync(ct);
    }

    public void Dispose() => Json.Dispose();
}
