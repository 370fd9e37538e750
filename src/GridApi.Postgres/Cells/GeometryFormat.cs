using System.Buffers.Binary;
using System.Text.Json;
using GridApi.Core.Areas;
using GridApi.Core.Schema;
using GridApi.Postgres.Spatial;

namespace GridApi.Postgres.Cells;

/// <summary>
/// Geometry and geography, as GeoJSON in WGS 84. A cell is the EWKB to show, followed by the stored EWKB where that differs, since a
/// conversion cannot be undone exactly.
/// </summary>
internal sealed class GeometryFormat(DataType type) : CellFormat
{
    public override string Select(string expression)
    {
        var stored = new StoredShape(expression, type);
        var gis = new PostGis(type);
        if (stored.Srid is Area.Srid && (stored.IsPoint || stored.IsGeography))
        {
            return expression;
        }

        var original = gis.Call("ST_AsEWKB", stored.AsGeometry);
        var converted = $"{gis.Call("ST_AsEWKB", $"COALESCE({stored.InWgs84()}, {stored.Plain})")} || {original}";
        return stored.Srid is Area.Srid or null
            ? $"CASE WHEN {gis.Call("ST_SRID", expression)} IN (0, 4326) AND {stored.IsPlain} THEN {original} ELSE {converted} END"
            : $"({converted})";
    }

    public override bool Reads(uint oid) => oid is TypeOids.Bytea or >= TypeOids.FirstCustom;

    public override void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer) => WriteJson(cell, writer, orientsRings: false);

    public void WriteJson(ReadOnlySpan<byte> cell, Utf8JsonWriter writer, bool orientsRings)
    {
        if (type.Spatial is { Srid: Area.Srid, IsPoint: true } && SridOf(cell) is not Area.Srid)
        {
            throw new RetypedCellException();
        }

        new GeoJsonWriter(cell, writer) { OrientsRings = orientsRings }.Write();
    }

    public override string ToLiteral(ReadOnlySpan<byte> cell)
    {
        using var discarded = new Utf8JsonWriter(Stream.Null);
        var shown = new GeoJsonWriter(cell, discarded).Write();
        return Convert.ToHexString(shown == cell.Length ? cell : cell[shown..]);
    }

    // In EWKB the SRID follows one byte for the byte order and four for the shape's kind.
    private static int? SridOf(ReadOnlySpan<byte> cell)
    {
        if (cell.Length < 9)
        {
            return null;
        }

        var isBigEndian = cell[0] == 0;
        return isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(cell[5..]) : BinaryPrimitives.ReadInt32LittleEndian(cell[5..]);
    }
}
