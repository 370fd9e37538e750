using System.Text.Json;

namespace GridApi.Postgres.Cells;

internal sealed class BooleanFormat : CellFormat
{
    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => writer.WriteBooleanValue(cell[0] != 0);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => cell[0] != 0 ? "true" : "false";
}
