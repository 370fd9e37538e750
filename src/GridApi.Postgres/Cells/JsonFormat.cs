using System.Text;
using System.Text.Json;

namespace GridApi.Postgres.Cells;

/// <summary>
/// A json or jsonb cell. PostgreSQL has already validated it, so it is copied: any depth works, and numbers keep their digits.
/// </summary>
internal sealed class JsonFormat(bool isJsonb) : CellFormat
{
    public override bool Reads(uint type) => type == (isJsonb ? TypeOids.Jsonb : TypeOids.Json);

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) =>
        writer.WriteRawValue(TextFormat.Repair(TextOf(cell)), skipInputValidation: true);

    public override string ToLiteral(ReadOnlySpan<byte> cell) => Encoding.UTF8.GetString(TextOf(cell));

    // A jsonb starts with a version byte.
    private ReadOnlySpan<byte> TextOf(ReadOnlySpan<byte> cell) => isJsonb ? cell[1..] : cell;
}
