using System.Buffers;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Windows;

/// <summary>
/// A row's place in a query: its index and, where possible, its sort values, which stay valid while other rows are added and removed.
/// </summary>
internal sealed record Cursor(long Index, RowPosition? Position);

/// <summary>
/// Encodes and decodes the cursors of one query. A cursor holds only what its row shows, so it needs no secret and works on any instance.
/// Its digest covers the filter and the sort, and so catches a damaged cursor or one from another query.
/// </summary>
internal sealed class CursorCodec(BoundQuery query, IReadOnlyList<OrderTerm> terms)
{
    private const int DigestBytes = 8;

    // Past this the sort values are left out, so that a cursor always fits in a URL.
    private const int MaxCharacters = 1000;

    private byte[]? queryIdentity;

    public string Write(Cursor cursor)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt64(cursor.Index);
        if (cursor.Position is { Values: var values } && values.Sum(value => (long?)value?.Length) <= MaxCharacters)
        {
            foreach (var value in values)
            {
                writer.Write(value is not null);
                writer.Write(value ?? "");
            }
        }

        writer.Write(Digest(bytes.ToArray()));
        return Base64Url.EncodeToString(bytes.ToArray());
    }

    public Cursor Read(InputCursor input)
    {
        try
        {
            var bytes = Base64Url.DecodeFromChars(input.Text);
            if (bytes.Length > DigestBytes && bytes[..^DigestBytes] is var content && bytes.AsSpan().EndsWith(Digest(content)))
            {
                using var reader = new BinaryReader(new MemoryStream(content));
                var index = Math.Clamp(reader.Read7BitEncodedInt64(), -1, 1L << 53);
                var hasValues = reader.BaseStream.Position < content.Length;
                return new(index, !hasValues ? null : new([.. terms.Select(_ => ReadValue(reader))], input.Path));
            }
        }
        catch (Exception error) when (error is FormatException or IOException)
        {
            // Reported below, like any other invalid cursor.
        }

        throw RequestException.Invalid(
            input.Path,
            "This cursor is damaged, or belongs to another filter or sort. Send it with its own query, or start again without it.");
    }

    private static string? ReadValue(BinaryReader reader)
    {
        var hasValue = reader.ReadBoolean();
        var text = reader.ReadString();
        return hasValue ? text : null;
    }

    private byte[] Digest(byte[] content) => SHA256.HashData([.. queryIdentity ??= QueryIdentity(), .. content])[..DigestBytes];

    // The filter counts as it was sent, so that a cursor outlives the instant that 'now' stood for.
    private byte[] QueryIdentity()
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartArray();
            json.WriteStringValue(query.Grid.Name);
            CanonicalWriter.Write(query.Query.Filter, json);
            CanonicalWriter.Write(query.Query.Search, json);
            foreach (var part in query.Query.SearchFields.Select(name => name.Text).Concat(terms.Select(term => term.OrderBy(term.Sql))))
            {
                json.WriteStringValue(part);
            }

            foreach (var part in query.Groups?.Identity ?? [])
            {
                json.WriteStringValue(part);
            }

            // A term's SQL holds only an alias for a relation or a rollup, and a parameter for the steps into JSON.
            foreach (var path in query.Order.Keys.Select(key => (key.Operand as FieldOperand)?.Field.Path).OfType<FieldPath>())
            {
                json.WriteStringValue(path.Text);
            }

            foreach (var key in query.Order.Keys)
            {
                if (key.Operand is FieldOperand { Field.Distance: { } distance })
                {
                    json.WriteStringValue(distance.Geometry.Name);
                    json.WriteNumberValue(distance.From.Longitude);
                    json.WriteNumberValue(distance.From.Latitude);
                }

                if (key.Operand is FieldOperand { Field: { Rollup: not null } rollup })
                {
                    json.WriteStringValue(rollup.Name);
                }
            }

            foreach (var rank in query.Order.Keys.Select(key => key.Operand).OfType<RankOperand>())
            {
                json.WriteStringValue($"{rank.Match.Operand.Field.Name} {rank.Match.Query.Text}");
            }

            if (query.Query.Level is { Parent: var parent })
            {
                json.WriteStringValue(parent.IsNull ? null : parent.AsScalarText());
            }

            json.WriteEndArray();
        }

        return SHA256.HashData(text.WrittenSpan);
    }
}
