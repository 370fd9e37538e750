using System.Text.Json;

namespace GridApi.Postgres.Cells;

internal sealed class UuidFormat : CellFormat
{
    public override bool Reads(uint type) => type is TypeOids.Uuid;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) =>
        writer.WriteStringValue(new Guid(cell, bigEndian: true));

    public override string ToLiteral(ReadOnlySpan<byte> cell) => new Guid(cell, bigEndian: true).ToString();
}
