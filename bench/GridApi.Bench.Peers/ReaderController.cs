using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Npgsql;

namespace GridApi.Bench.Peers;

/// <summary>The hand-written Npgsql peer: one round trip, and from the reader straight to UTF-8.</summary>
[ApiController]
public sealed class ReaderController(NpgsqlDataSource source) : ControllerBase
{
    private const string Columns = "id, customer, status, region, quantity, total, discount, is_gift, ordered_at, shipped_on, note";

    [HttpGet("reader/orders")]
    public async Task GetAsync([FromQuery] WindowRequest window, CancellationToken cancellation)
    {
        await using var batch = source.CreateBatch();
        batch.BatchCommands.Add(RowsCommand(window));
        if (window.Count)
            batch.BatchCommands.Add(FilteredCommand("count(*)", window));
        await using var reader = await batch.ExecuteReaderAsync(cancellation);

        Response.ContentType = "application/json";
        await using var json = new Utf8JsonWriter(Response.BodyWriter, new() { SkipValidation = true });
        json.WriteStartObject();
        json.WriteStartArray("rows"u8);
        while (await reader.ReadAsync(cancellation))
            WriteRow(reader, json);
        json.WriteEndArray();
        if (await reader.NextResultAsync(cancellation) && await reader.ReadAsync(cancellation))
            json.WriteNumber("count"u8, reader.GetInt64(0));
        json.WriteEndObject();
    }

    private static NpgsqlBatchCommand RowsCommand(WindowRequest window)
    {
        var column = window.Sort switch
        {
            OrderSort.Total => "total",
            OrderSort.Quantity => "quantity",
            _ => "ordered_at",
        };
        var direction = window.Descending ? "desc" : "asc";
        var command = FilteredCommand(Columns, window);
        command.CommandText += $" order by {column} {direction}, id {direction} limit {Bind(command, window.Take)}";
        if (window.Skip > 0)
            command.CommandText += $" offset {Bind(command, window.Skip)}";
        return command;
    }

    private static NpgsqlBatchCommand FilteredCommand(string columns, WindowRequest window)
    {
        var command = new NpgsqlBatchCommand($"select {columns} from orders where true");
        if (window.Status is { } status)
            command.CommandText += $" and status = {Bind(command, status)}";
        if (window.Before is { } before)
            command.CommandText += $" and ordered_at < {Bind(command, before.UtcDateTime)}";
        return command;
    }

    private static string Bind<T>(NpgsqlBatchCommand command, T value)
    {
        command.Parameters.Add(new NpgsqlParameter<T> { TypedValue = value });
        return $"${command.Parameters.Count}";
    }

    private static void WriteRow(NpgsqlDataReader row, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("id"u8, row.GetInt64(0));
        json.WriteString("customer"u8, row.GetString(1));
        json.WriteString("status"u8, row.GetString(2));
        json.WriteString("region"u8, row.GetString(3));
        json.WriteNumber("quantity"u8, row.GetInt32(4));
        json.WriteNumber("total"u8, row.GetDecimal(5));
        if (row.IsDBNull(6))
            json.WriteNull("discount"u8);
        else
            json.WriteNumber("discount"u8, row.GetDouble(6));
        json.WriteBoolean("is_gift"u8, row.GetBoolean(7));
        json.WriteString("ordered_at"u8, row.GetDateTime(8));
        Span<byte> day = stackalloc byte[10];
        if (!row.IsDBNull(9) && row.GetFieldValue<DateOnly>(9).TryFormat(day, out _, "O", CultureInfo.InvariantCulture))
            json.WriteString("shipped_on"u8, day);
        else
            json.WriteNull("shipped_on"u8);
        json.WriteString("note"u8, row.IsDBNull(10) ? null : row.GetString(10));
        json.WriteEndObject();
    }
}
