using System.Text;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Cells;

/// <summary>A range or multirange of dates, timestamps or intervals, as PostgreSQL writes it with its default styles in UTC.</summary>
internal sealed class RangeFormat(CellFormat bound, DataType rangeType) : CellFormat
{
    private readonly bool isMultirange = rangeType.Range is not null;

    [Flags]
    private enum Shape { Empty = 1, IncludesLower = 2, IncludesUpper = 4, NoLower = 8, NoUpper = 16 }

    // The bytes do not name the bounds' type. No range can be cast to another, so the cast rejects a retyped column.
    public override string Select(string expression) =>
        $"pg_catalog.{(isMultirange ? "multirange" : "range")}_send(({expression})::{SqlNames.Of(rangeType)})";

    public override bool Reads(uint type) => type is TypeOids.Bytea;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => writer.WriteStringValue(ToLiteral(cell));

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        var text = new StringBuilder();
        if (!isMultirange)
            return AppendRange(text, cell).ToString();

        var reader = new CellReader(cell);
        var count = reader.ReadInt32();
        for (var index = 0; index < count; index++)
            AppendRange(text.Append(index > 0 ? "," : ""), reader.Take(reader.ReadInt32()));
        return $"{{{text}}}";
    }

    private StringBuilder AppendRange(StringBuilder text, ReadOnlySpan<byte> range)
    {
        var reader = new CellReader(range);
        var shape = (Shape)reader.ReadByte();
        if (shape.HasFlag(Shape.Empty))
            return text.Append("empty");

        return text
            .Append(shape.HasFlag(Shape.IncludesLower) ? '[' : '(')
            .Append(shape.HasFlag(Shape.NoLower) ? "" : ReadBound(ref reader))
            .Append(',')
            .Append(shape.HasFlag(Shape.NoUpper) ? "" : ReadBound(ref reader))
            .Append(shape.HasFlag(Shape.IncludesUpper) ? ']' : ')');
    }

    private string ReadBound(ref CellReader reader)
    {
        var literal = bound.ToLiteral(reader.Take(reader.ReadInt32()));
        return literal.Contains(' ') ? $"\"{literal}\"" : literal;
    }
}
