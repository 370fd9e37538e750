using System.Text.Json;

namespace GridApi.Postgres.Cells;

internal sealed class BooleanFormat : CellFormat
{
    public override bool Reads(uint type) => type is TypeOids.Bool;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => writer.WriteBooleanValue(cell[0] != 0);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => cell[0] != 0 ? "true" : "false";
}
