using System.Globalization;
using GridApi.Core.Areas;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing.Cells;

/// <summary>
/// Turns GeoJSON into EWKT. Unlike a filter's area, it is not repaired or flattened, and keeps its heights.
/// It is promoted to its column's type where that loses nothing: to a collection of one, and to a height of 0.
/// </summary>
internal sealed class ShapeCell(bool addsHeights)
{
    // A placeholder that becomes " Z " or " " at the end, once the positions have shown whether there are heights.
    private const string Dimensions = "?";
    private const int HeightBit = 2;

    // The geometry types, in the order of PostGIS's type numbers, which start at 1.
    private static readonly string[] Types =
        ["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"];

    private bool? hasHeights;

    public static string Read(InputValue input, DataType type)
    {
        if (type.Spatial is { Srid: not (null or Area.Srid), Proj4: null })
        {
            throw input.Invalid("The field's reference system is unknown, so no shape can be converted to it.");
        }

        CrsMember.RequireWgs84(input["crs"]);
        var shape = input["type"].IsString && InputValue.SameName(input["type"].AsString(), "Feature") ? input["geometry"] : input;
        var declaresHeights = type.Modifier >= 0 && (type.Modifier & HeightBit) != 0;
        var reader = new ShapeCell(declaresHeights);

        // Bits 2 to 7 of a PostGIS modifier are the number of the column's geometry type, or 0 for any type.
        var typeNumber = (Math.Max(type.Modifier, 0) >> 2) & 0x3F;
        var text = reader.Promoted(shape, Types.ElementAtOrDefault(typeNumber - 1), input);
        if (reader.hasHeights is true && type.Modifier >= 0 && !declaresHeights)
        {
            throw input.Invalid("Leave out the heights.");
        }

        var dimensions = declaresHeights || reader.hasHeights is true ? " Z " : " ";
        return $"SRID={Area.Srid};{text.Replace(Dimensions, dimensions, StringComparison.Ordinal)}";
    }

    private static string TypeOf(InputValue shape)
    {
        if (!shape["type"].IsString)
        {
            throw shape.Expected("a GeoJSON geometry");
        }

        return shape["type"].AsChoice("geometry type", Types);
    }

    private static string WktList(InputValue list, Func<InputValue, string> read) =>
        list.Items().Any() ? $"({string.Join(',', list.Items().Select(read))})" : "EMPTY";

    private string Promoted(InputValue shape, string? declared, InputValue cell)
    {
        var type = TypeOf(shape);
        if (declared is null || declared == type)
        {
            return Shape(shape);
        }

        if (declared != "GeometryCollection" && declared != "Multi" + type)
        {
            throw cell.Invalid($"Use a {declared}, not a {type}.");
        }

        var member = declared == "GeometryCollection" ? Shape(shape) : Body(shape);
        return declared.ToUpperInvariant() + Dimensions + (member == "EMPTY" ? member : $"({member})");
    }

    private string Shape(InputValue shape) => TypeOf(shape).ToUpperInvariant() + Dimensions + Body(shape);

    private string Body(InputValue shape)
    {
        CrsMember.RequireWgs84(shape["crs"]);
        var coordinates = shape["coordinates"];
        return TypeOf(shape) switch
        {
            "Point" => Point(coordinates),
            "LineString" => Line(coordinates),
            "Polygon" => Polygon(coordinates),
            "MultiPoint" => WktList(coordinates, Point),
            "MultiLineString" => WktList(coordinates, Line),
            "MultiPolygon" => WktList(coordinates, Polygon),
            _ => WktList(shape["geometries"], Shape),
        };
    }

    private string Point(InputValue position) => position.Items().Any() ? $"({Position(position)})" : "EMPTY";

    private string Line(InputValue line)
    {
        if (line.Items().Count() == 1)
        {
            throw line.Invalid("A line needs at least 2 positions.");
        }

        return WktList(line, Position);
    }

    private string Polygon(InputValue polygon) => WktList(polygon, Ring);

    private string Ring(InputValue ring)
    {
        var positions = ring.Items().Select(Position).ToList();
        if (positions.Count < 4 || positions[0] != positions[^1])
        {
            throw ring.Invalid("A ring needs at least 4 positions, and must end where it starts.");
        }

        return $"({string.Join(',', positions)})";
    }

    private string Position(InputValue position)
    {
        var point = CoordinateReader.Read(position);
        var length = position.Json.GetArrayLength();
        var hasHeight = length == 3;
        hasHeights ??= hasHeight;
        if (length > 3 || hasHeights != hasHeight)
        {
            throw position.Invalid("Give every position as [longitude, latitude], or every one as [longitude, latitude, height].");
        }

        var flat = string.Create(CultureInfo.InvariantCulture, $"{point.X:R} {point.Y:R}");
        var height = hasHeight ? position.Items().Last().AsDouble() : 0;
        return hasHeight || addsHeights ? string.Create(CultureInfo.InvariantCulture, $"{flat} {height:R}") : flat;
    }
}
