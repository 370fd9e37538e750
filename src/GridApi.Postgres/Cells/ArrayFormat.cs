using System.Globalization;
using System.Text;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Postgres.Cells;

/// <summary>An array of any dimensions, with each element in its own type's format.</summary>
internal sealed class ArrayFormat(DataType elementType, CellFormat element, ArrayOids? oids) : CellFormat
{
    private const int MaxDimensions = 6;
    private const string Item = "item";

    // The binary form of an enum or a citext is its text.
    private readonly bool convertsElements = elementType.Kind is not (FieldType.Enum or FieldType.Text) && element.Select(Item) != Item;

    private bool IsBuiltIn => elementType is { Schema: DataType.BuiltInSchema, IsDomain: false };

    public override string Select(string expression)
    {
        if (!convertsElements)
            return IsBuiltIn ? expression : $"pg_catalog.array_send({expression})";

        // Converting the elements flattens the array, so its dimensions go first, as in "[1:2][1:3]=".
        var dimensions = $"pg_catalog.textsend(pg_catalog.concat(pg_catalog.array_dims({expression}), '='))";
        var items = $"ARRAY(SELECT {element.Select(Item)} FROM (SELECT pg_catalog.unnest({expression}) AS {Item}) AS items)";
        return $"CASE WHEN ({expression}) IS NOT NULL THEN {dimensions} || pg_catalog.array_send({items}) END";
    }

    public override bool Reads(uint type) => convertsElements || !IsBuiltIn ? type is TypeOids.Bytea : oids is null || type == oids.Array;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer)
    {
        Span<Dimension> dimensions = stackalloc Dimension[MaxDimensions];
        var reader = Open(cell, dimensions, out var rank);
        WriteLevel(ref reader, dimensions[..rank], writer);
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        Span<Dimension> dimensions = stackalloc Dimension[MaxDimensions];
        var reader = Open(cell, dimensions, out var rank);
        var text = new StringBuilder();
        // Arrays that differ only in their lower bounds are not equal.
        foreach (var (length, lower) in dimensions[..rank])
            text.Append(CultureInfo.InvariantCulture, $"[{lower}:{lower + length - 1}]");
        AppendLevel(ref reader, dimensions[..rank], text.Append(rank > 0 ? "=" : ""));
        return text.ToString();
    }

    /// <summary>Fills in the dimensions, and gives a reader that stands at the first element.</summary>
    private CellReader Open(ReadOnlySpan<byte> cell, scoped Span<Dimension> dimensions, out int rank)
    {
        var prefix = convertsElements ? cell[..(cell.IndexOf((byte)'=') + 1)] : [];
        var reader = new CellReader(cell[prefix.Length..]);
        rank = reader.ReadInt32();
        // Skip the flag that says whether the array has nulls.
        reader.Take(sizeof(int));
        var type = (uint)reader.ReadInt32();
        var isRetyped = convertsElements ? !element.Reads(type) : oids is not null && type != oids.Element;
        if (isRetyped)
            throw new RetypedCellException();
        for (var index = 0; index < rank; index++)
            dimensions[index] = new(reader.ReadInt32(), reader.ReadInt32());
        if (convertsElements)
            rank = ParseDimensions(prefix, dimensions);
        return reader;
    }

    private static int ParseDimensions(ReadOnlySpan<byte> text, Span<Dimension> dimensions)
    {
        var rank = 0;
        while (text[0] == '[')
        {
            var colon = text.IndexOf((byte)':');
            var end = text.IndexOf((byte)']');
            var lower = int.Parse(text[1..colon], CultureInfo.InvariantCulture);
            var upper = int.Parse(text[(colon + 1)..end], CultureInfo.InvariantCulture);
            dimensions[rank++] = new(upper - lower + 1, lower);
            text = text[(end + 1)..];
        }

        return rank;
    }

    private void WriteLevel(ref CellReader reader, scoped ReadOnlySpan<Dimension> dimensions, Utf8JsonWriter writer)
    {
        writer.WriteStartArray();
        for (var index = 0; !dimensions.IsEmpty && index < dimensions[0].Length; index++)
        {
            if (dimensions.Length > 1)
                WriteLevel(ref reader, dimensions[1..], writer);
            else if (reader.TryReadValue(out var value))
                element.WriteJson(value, writer);
            else
                writer.WriteNullValue();
        }

        writer.WriteEndArray();
    }

    private void AppendLevel(ref CellReader reader, scoped ReadOnlySpan<Dimension> dimensions, StringBuilder text)
    {
        text.Append('{');
        for (var index = 0; !dimensions.IsEmpty && index < dimensions[0].Length; index++)
        {
            if (index > 0)
                text.Append(elementType.Delimiter);

            if (dimensions.Length > 1)
                AppendLevel(ref reader, dimensions[1..], text);
            else if (reader.TryReadValue(out var value))
                text.Append(ArrayLiteral.Quote(element.ToLiteral(value)));
            else
                text.Append("NULL");
        }

        text.Append('}');
    }

    private readonly record struct Dimension(int Length, int Lower);
}
