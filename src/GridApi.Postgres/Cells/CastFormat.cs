using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>Selects a value as another type, whose format then reads it.</summary>
internal sealed class CastFormat(string type, CellFormat format) : CellFormat
{
    public override string Select(string expression) => $"({expression})::{type}";

    public override bool Reads(uint type) => format.Reads(type);

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => format.WriteJson(cell, writer);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => format.ToLiteral(cell);
}
