using System.Text.Json;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Cells;

/// <summary>Writes a converted field: the value that clients see for the stored one.</summary>
internal sealed class ConvertedFormat(Conversion conversion, CellFormat stored) : CellFormat
{
    public override string Select(string expression) => stored.Select(expression);

    public override bool Reads(uint type) => stored.Reads(type);

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => conversion.Write(stored.ToLiteral(cell), writer);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => stored.ToLiteral(cell);
}
