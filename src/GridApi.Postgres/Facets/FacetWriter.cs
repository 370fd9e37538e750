using System.Text.Json;
using GridApi.Core.Facets;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Grouping;
using GridApi.Postgres.Windows;
using NodaTime;
using Npgsql;

namespace GridApi.Postgres.Facets;

/// <summary>Runs one facet's statements, and writes what they give.</summary>
internal sealed class FacetWriter(BoundFacet facet, FacetSql sql, RequestCache cache, IRowOutput output) : IDisposable
{
    private readonly CellBuffer cells = new();
    private readonly CellFormat format = CellFormats.For(sql.Type);
    private readonly CellFormat boundFormat = CellFormats.For(sql.BoundType);
    private readonly Utf8JsonWriter json = output.Json;
    private readonly CancellationToken cancellation = cache.Session.Cancellation;
    private readonly ILookup<string, string> labels =
        facet.Cell.Field.Options.ToLookup(option => ComparableText(option.Value), option => option.Label);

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

    // A value's text for matching it with an option, which may write 1.50 as 1.5, and 7 as "7".
    private static string ComparableText(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        _ when value.GetRawText() is var text && text.Contains('.') && !text.AsSpan().ContainsAny('e', 'E') =>
            text.TrimEnd('0').TrimEnd('.'),
        _ => value.GetRawText(),
    };

    private static void WriteRaw(string name, byte[] value, Utf8JsonWriter writer)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue(value, skipInputValidation: true);
    }

    private async Task WriteValuesAsync()
    {
        json.WriteStartArray("values"u8);
        var listed =
            await sql.Values().RunAsync(cache, output, (reader, rows) => WriteRowsAsync(reader, rows, WriteValue, facet.Facet.Window.Size));
        json.WriteEndArray();
        json.WriteBoolean("hasMore"u8, listed.HasMore);
    }

    /// <summary>Writes the minimum and maximum, and returns the bounds of the buckets, or null where there are none.</summary>
    private async Task<List<string>?> WriteMinMaxAsync(DateTimeZone zone, IsoDayOfWeek weekStart)
    {
        var read = sql.MinMax() with { Shape = FormattableString.Invariant($"{zone.Id} {weekStart} {facet.Facet.Buckets}") };
        var range = await read.RunAsync(cache, async reader =>
        {
            await reader.ReadAsync(cancellation);
            return new ValueRange(ToJson(reader, 0), ToJson(reader, 1), BoundsOf(reader, zone, weekStart));
        });
        WriteRaw("min", range.Min, json);
        WriteRaw("max", range.Max, json);
        return range.Bounds;
    }

    private List<string>? BoundsOf(NpgsqlDataReader minMax, DateTimeZone zone, IsoDayOfWeek weekStart)
    {
        var maxBuckets = facet.Facet.Buckets;
        if (maxBuckets == 0 || minMax.IsDBNull(0))
        {
            return null;
        }

        return sql.IsTime
            ? new TimeBounds(sql.Type, zone, weekStart).Of(minMax.GetInt64(2), minMax.GetInt64(3), maxBuckets)
            : NumberBounds.Of(cells.ReadLiteral(minMax, 0, format), cells.ReadLiteral(minMax, 1, format), sql.Type, maxBuckets);
    }

    private async Task WriteBucketsAsync(List<string>? bounds)
    {
        json.WriteStartArray("buckets"u8);
        if (bounds is not null)
        {
            await sql.Buckets(bounds).RunAsync(cache, output, (reader, rows) => WriteRowsAsync(reader, rows, WriteBucket, long.MaxValue));
        }

        json.WriteEndArray();
    }

    private async Task<ListResult> WriteRowsAsync(
        NpgsqlDataReader reader, IRowOutput rows, Action<NpgsqlDataReader, Utf8JsonWriter> write, long limit)
    {
        for (long written = 0; await reader.ReadAsync(cancellation); written++)
        {
            if (written == limit)
            {
                return new(HasMore: true);
            }

            write(reader, rows.Json);
            await rows.FlushIfFullAsync(cancellation);
        }

        return new(HasMore: false);
    }

    private void WriteValue(NpgsqlDataReader reader, Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WritePropertyName("value"u8);
        WriteCell(reader, 0, format, writer);
        if (LabelOf(reader) is { } label)
        {
            writer.WriteString("label"u8, label);
        }

        writer.WriteNumber("count"u8, reader.GetInt64(1));
        writer.WriteEndObject();
    }

    private void WriteBucket(NpgsqlDataReader reader, Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WritePropertyName("from"u8);
        WriteCell(reader, 0, boundFormat, writer);
        writer.WritePropertyName("to"u8);
        WriteCell(reader, 1, boundFormat, writer);
        writer.WriteNumber("count"u8, reader.GetInt64(2));
        writer.WriteStartObject("filter"u8);
        writer.WriteStartArray("and"u8);
        WriteComparison("ge", reader, 0, writer);
        WriteComparison("lt", reader, 1, writer);
        writer.WriteEndArray();
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private void WriteComparison(string op, NpgsqlDataReader reader, int ordinal, Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteString("field"u8, facet.Cell.Field.Name);
        writer.WriteString("op"u8, op);
        writer.WritePropertyName("value"u8);
        WriteCell(reader, ordinal, boundFormat, writer);
        writer.WriteEndObject();
    }

    private byte[] ToJson(NpgsqlDataReader reader, int ordinal) =>
        ResultCells.BuildJson(writer => WriteCell(reader, ordinal, format, writer));

    private string? LabelOf(NpgsqlDataReader reader)
    {
        if (labels.Count == 0)
        {
            return null;
        }

        var value = ToJson(reader, 0);
        return value is [(byte)'{' or (byte)'[', ..] ? null : labels[ComparableText(JsonElement.Parse(value))].FirstOrDefault();
    }

    private void WriteCell(NpgsqlDataReader reader, int ordinal, CellFormat cellFormat, Utf8JsonWriter writer)
    {
        if (reader.IsDBNull(ordinal))
        {
            writer.WriteNullValue();
        }
        else
        {
            cellFormat.WriteJson(cells.Read(reader, ordinal, cellFormat), writer);
        }
    }

    private sealed record ListResult(bool HasMore) : IAggregateResult
    {
        public long Bytes => 0;
    }

    /// <summary>The least and greatest value as JSON, and the buckets' bounds between them.</summary>
    private sealed record ValueRange(byte[] Min, byte[] Max, List<string>? Bounds) : IAggregateResult
    {
        public long Bytes => Min.Length + Max.Length + (Bounds?.Sum(bound => 32 + (2L * bound.Length)) ?? 0);
    }
}
