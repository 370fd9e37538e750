using System.Buffers;
using System.Text.Json;
using GridApi.Core.Facets;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows;
using NodaTime;
using Npgsql;

namespace GridApi.Postgres.Facets;

/// <summary>Runs one facet's statements, and writes what they give.</summary>
internal sealed class FacetWriter(BoundFacet facet, FacetSql sql, Session session, IRowOutput output) : IDisposable
{
    private readonly CellBuffer cells = new();
    private readonly CellFormat format = CellFormats.For(sql.Type);
    private readonly CellFormat boundFormat = CellFormats.For(sql.BoundType);
    private readonly Utf8JsonWriter json = output.Json;
    private readonly ILookup<string, string> labels =
        facet.Cell.Field.Options.ToLookup(option => Gist(option.Value), option => option.Label);

    public async Task WriteAsync(DateTimeZone zone, IsoDayOfWeek weekStart)
    {
        json.WriteStartObject(facet.Cell.Field.Name);
        await WriteValuesAsync();
        if (facet.HasRange)
        {
            await WriteBucketsAsync(await WriteMinMaxAsync(zone, weekStart));
        }

        json.WriteEndObject();
    }

    public void Dispose() => cells.Dispose();

    // An option may spell 1.50 as 1.5, and 7 as "7".
    private static string Gist(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        _ when value.GetRawText() is var text && text.Contains('.') && !text.AsSpan().ContainsAny('e', 'E') =>
            text.TrimEnd('0').TrimEnd('.'),
        _ => value.GetRawText(),
    };

    private async Task WriteValuesAsync()
    {
        var (left, hasMore) = (facet.Facet.Window.Size, false);
        json.WriteStartArray("values"u8);
        await using var reader = await session.QueryAsync(sql.Values());
        while (await reader.ReadAsync(session.Cancellation) && !(hasMore = left-- == 0))
        {
            json.WriteStartObject();
            json.WritePropertyName("value"u8);
            WriteCell(reader, 0, format, json);
            if (LabelOf(reader) is { } label)
            {
                json.WriteString("label"u8, label);
            }

            json.WriteNumber("count"u8, reader.GetInt64(1));
            json.WriteEndObject();
            await output.FlushIfFullAsync(session.Cancellation);
        }

        json.WriteEndArray();
        json.WriteBoolean("hasMore"u8, hasMore);
    }

    /// <summary>Gives the bounds of the buckets, or null where there are none.</summary>
    private async Task<List<string>?> WriteMinMaxAsync(DateTimeZone zone, IsoDayOfWeek weekStart)
    {
        await using var reader = await session.QueryAsync(sql.MinMax());
        await reader.ReadAsync(session.Cancellation);
        json.WritePropertyName("min"u8);
        WriteCell(reader, 0, format, json);
        json.WritePropertyName("max"u8);
        WriteCell(reader, 1, format, json);
        var max = facet.Facet.Buckets;
        return max == 0 || reader.IsDBNull(0) ? null
            : sql.IsTime ? new TimeBounds(sql.Type, zone, weekStart).Of(reader.GetInt64(2), reader.GetInt64(3), max)
            : NumberBounds.Of(cells.ReadLiteral(reader, 0, format), cells.ReadLiteral(reader, 1, format), sql.Type, max);
    }

    private async Task WriteBucketsAsync(List<string>? bounds)
    {
        json.WriteStartArray("buckets"u8);
        if (bounds is not null)
        {
            await using var reader = await session.QueryAsync(sql.Buckets(bounds));
            while (await reader.ReadAsync(session.Cancellation))
            {
                WriteBucket(reader);
                await output.FlushIfFullAsync(session.Cancellation);
            }
        }

        json.WriteEndArray();
    }

    private void WriteBucket(NpgsqlDataReader reader)
    {
        json.WriteStartObject();
        json.WritePropertyName("from"u8);
        WriteCell(reader, 0, boundFormat, json);
        json.WritePropertyName("to"u8);
        WriteCell(reader, 1, boundFormat, json);
        json.WriteNumber("count"u8, reader.GetInt64(2));
        json.WriteStartObject("filter"u8);
        json.WriteStartArray("and"u8);
        WriteLeaf("ge", reader, 0);
        WriteLeaf("lt", reader, 1);
        json.WriteEndArray();
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void WriteLeaf(string op, NpgsqlDataReader reader, int ordinal)
    {
        json.WriteStartObject();
        json.WriteString("field"u8, facet.Cell.Field.Name);
        json.WriteString("op"u8, op);
        json.WritePropertyName("value"u8);
        WriteCell(reader, ordinal, boundFormat, json);
        json.WriteEndObject();
    }

    private string? LabelOf(NpgsqlDataReader reader)
    {
        if (labels.Count == 0)
        {
            return null;
        }

        var formatted = new ArrayBufferWriter<byte>();
        using (var jsonWriter = new Utf8JsonWriter(formatted, json.Options))
        {
            WriteCell(reader, 0, format, jsonWriter);
        }

        return formatted.WrittenSpan is [(byte)'{' or (byte)'[', ..] ? null
            : labels[Gist(JsonElement.Parse(formatted.WrittenSpan))].FirstOrDefault();
    }

    private void WriteCell(NpgsqlDataReader reader, int ordinal, CellFormat its, Utf8JsonWriter to)
    {
        if (reader.IsDBNull(ordinal))
        {
            to.WriteNullValue();
        }
        else
        {
            its.WriteJson(cells.Read(reader, ordinal, its), to);
        }
    }
}
