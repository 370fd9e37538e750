using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Exporting.Formats;

/// <summary>One row on each line, as in a window.</summary>
internal sealed class NdjsonWriter : ExportWriter
{
    private readonly ExportRow row;
    private readonly Utf8JsonWriter json;

    private NdjsonWriter(ExportRow row)
    {
        this.row = row;
        json = new(Output, CellJson.Options);
    }

    public static ExportFormat Format { get; } =
        new("ndjson", "application/x-ndjson", row => new NdjsonWriter(row)) { NestsLabels = true };

    public override ValueTask WriteRowAsync(NpgsqlDataReader reader)
    {
        var start = Output.WrittenCount;
        json.Reset();
        row.Json.Write(reader, json);
        json.Flush();

        // A json column keeps the line breaks between its tokens. Those inside strings are escaped.
        var line = MemoryMarshal.AsMemory(Output.WrittenMemory).Span[start..];
        line.Replace((byte)'\n', (byte)' ');
        line.Replace((byte)'\r', (byte)' ');
        Output.Write("\n"u8);
        return default;
    }

    public override async ValueTask DisposeAsync()
    {
        await json.DisposeAsync();
        await base.DisposeAsync();
    }
}
