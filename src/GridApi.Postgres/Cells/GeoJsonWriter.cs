using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using GridApi.Core.Areas;

namespace GridApi.Postgres.Cells;

/// <summary>
/// Turns EWKB without curves into GeoJSON. NetTopologySuite's reader would reject some of what PostGIS stores, such as an open ring.
/// </summary>
internal ref struct GeoJsonWriter(ReadOnlySpan<byte> ewkb, Utf8JsonWriter writer)
{
    private const uint HasZ = 0x8000_0000;
    private const uint HasM = 0x4000_0000;
    private const uint HasSrid = 0x2000_0000;

    private readonly ReadOnlySpan<byte> bytes = ewkb;
    private int offset;
    private uint header;
    private bool isLittleEndian;
    private uint srid;

    private enum Shape { Point, LineString, Polygon, MultiPoint, MultiLineString, MultiPolygon, GeometryCollection }

    /// <summary>Turns outer rings counterclockwise and holes clockwise, as RFC 7946 asks. Otherwise rings run as they are stored.</summary>
    public bool OrientsRings { get; init; }

    private readonly int PositionBytes => sizeof(double) * (2 + BitOperations.PopCount(header & (HasZ | HasM)));

    /// <summary>Writes the first shape, and gives its length in bytes.</summary>
    public int Write()
    {
        writer.WriteStartObject();
        WriteMembers(ReadHeader());
        if (srid is not (0 or Area.Srid))
        {
            // The shape could not be converted to WGS 84, so its reference system is named.
            writer.WriteStartObject("crs");
            writer.WriteString("type", "name");
            writer.WriteStartObject("properties");
            writer.WriteString("name", string.Create(CultureInfo.InvariantCulture, $"EPSG:{srid}"));
            writer.WriteEndObject();
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        return offset;
    }

    private void WriteMembers(Shape shape)
    {
        writer.WriteString("type", Enum.GetName(shape));
        if (shape is not Shape.GeometryCollection)
        {
            writer.WritePropertyName("coordinates");
            WriteCoordinates(shape);
            return;
        }

        // Nested collections are flattened, as RFC 7946 advises.
        writer.WriteStartArray("geometries");
        for (var remaining = ReadInteger(); remaining > 0; remaining--)
        {
            var member = ReadHeader();
            if (member is Shape.GeometryCollection)
            {
                remaining += ReadInteger();
                continue;
            }

            writer.WriteStartObject();
            WriteMembers(member);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private void WriteCoordinates(Shape shape)
    {
        writer.WriteStartArray();
        if (shape is Shape.Point)
        {
            WriteOrdinates();
        }
        else if (shape is Shape.Polygon && OrientsRings)
        {
            var rings = ReadInteger();
            for (var ring = 0; ring < rings; ring++)
            {
                WriteOrientedRing(isHole: ring > 0);
            }
        }
        else
        {
            for (var remaining = ReadInteger(); remaining > 0; remaining--)
            {
                WriteCoordinates(shape switch { Shape.LineString => Shape.Point, Shape.Polygon => Shape.LineString, _ => ReadHeader() });
            }
        }

        writer.WriteEndArray();
    }

    private void WriteOrientedRing(bool isHole)
    {
        var count = (int)ReadInteger();
        var start = offset;
        var area = SignedArea(start, count);
        var isReversed = isHole ? area > 0 : area < 0;
        writer.WriteStartArray();
        for (var index = 0; index < count; index++)
        {
            offset = start + (PositionBytes * (isReversed ? count - 1 - index : index));
            WriteCoordinates(Shape.Point);
        }

        writer.WriteEndArray();
        offset = start + (PositionBytes * count);
    }

    // The shoelace formula, positive for a counterclockwise ring. It measures from the first vertex, so a tiny ring keeps its digits.
    private double SignedArea(int start, int count)
    {
        if (count == 0)
        {
            return 0;
        }

        var origin = ReadPosition(start);
        var previous = (X: 0.0, Y: 0.0);
        var twiceArea = 0.0;
        for (var index = 1; index < count; index++)
        {
            var position = ReadPosition(start + (PositionBytes * index));
            var next = (X: position.X - origin.X, Y: position.Y - origin.Y);
            twiceArea += (previous.X * next.Y) - (next.X * previous.Y);
            previous = next;
        }

        return twiceArea / 2;
    }

    private (double X, double Y) ReadPosition(int at)
    {
        offset = at;
        return (ReadDouble(), ReadDouble());
    }

    private void WriteOrdinates()
    {
        var x = ReadDouble();
        var y = ReadDouble();
        double? height = (header & HasZ) != 0 ? ReadDouble() : null;
        offset += (header & HasM) != 0 ? sizeof(double) : 0;

        // WKB has no other way to say that a point is empty.
        if (double.IsNaN(x) && double.IsNaN(y))
        {
            return;
        }

        WriteNumber(x);
        WriteNumber(y);
        if (height is { } z)
        {
            WriteNumber(z);
        }
    }

    private readonly void WriteNumber(double number)
    {
        if (double.IsFinite(number))
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
        }
    }

    private Shape ReadHeader()
    {
        isLittleEndian = bytes[offset++] == 1;
        header = ReadInteger();
        srid = (header & HasSrid) != 0 ? ReadInteger() : srid;
        return (header & 0xFF) switch
        {
            1 => Shape.Point,
            2 => Shape.LineString,
            3 => Shape.Polygon,
            4 => Shape.MultiPoint,
            5 => Shape.MultiLineString,
            6 => Shape.MultiPolygon,
            7 => Shape.GeometryCollection,
            var other => throw new InvalidOperationException($"WKB type {other} should have been made straight in SQL."),
        };
    }

    private uint ReadInteger()
    {
        var field = bytes[offset..(offset += sizeof(uint))];
        return isLittleEndian ? BinaryPrimitives.ReadUInt32LittleEndian(field) : BinaryPrimitives.ReadUInt32BigEndian(field);
    }

    private double ReadDouble()
    {
        var field = bytes[offset..(offset += sizeof(double))];
        return isLittleEndian ? BinaryPrimitives.ReadDoubleLittleEndian(field) : BinaryPrimitives.ReadDoubleBigEndian(field);
    }
}
