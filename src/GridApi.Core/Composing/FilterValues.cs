using System.Collections;
using System.Globalization;
using System.Net;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using NetTopologySuite.Geometries;
using NodaTime;

namespace GridApi.Core.Composing;

/// <summary>Turns a .NET value into one that serializes as the API takes it, and that passes through JavaScript unchanged.</summary>
internal static class FilterValues
{
    private const int SafeDigits = 15;
    private const long SafeInteger = (1L << 53) - 1;
    private const int MaxListDepth = 8;

    private static readonly JsonSerializerOptions EnumsAsNames = new() { Converters = { new JsonStringEnumConverter() } };

    public static object? Of(object? value, InputPath path, int depth = 0) => value switch
    {
        null or JsonElement { ValueKind: JsonValueKind.Null or JsonValueKind.Undefined } => null,
        string or char or bool or Guid or byte[] or DateOnly or TimeOnly or JsonElement or JsonNode or GridFilter => value,
        sbyte or byte or short or ushort or int or uint => value,
        long or ulong or Int128 or UInt128 or BigInteger => Integer(Text(value)),
        decimal number => Decimal(number.ToString("0.############################", CultureInfo.InvariantCulture)),
        double number => double.IsFinite(number) ? value : Text(value),
        float number => float.IsFinite(number) ? value : Text(value),
        DateTime time => time.Kind is DateTimeKind.Local ? time.ToUniversalTime() : time,
        DateTimeOffset time => time.UtcDateTime,
        TimeSpan span => Duration.FromTimeSpan(span).ToString("-HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        Instant instant => instant.ToDateTimeUtc(),
        LocalDate day => day.ToDateOnly(),
        LocalTime time => time.ToTimeOnly(),
        LocalDateTime time => time.ToDateTimeUnspecified(),
        IPAddress or IPNetwork => value.ToString(),
        Enum => JsonSerializer.SerializeToElement(value, EnumsAsNames),
        FilterField other => new { field = other.Name },
        Geometry shape => Area(shape, path),
        IEnumerable items when depth < MaxListDepth => items.Cast<object?>().Select(item => Of(item, path, depth + 1)).ToList(),
        _ => throw new GridFilterException(
            path, $"A filter has no form for {value.GetType().Name}. Give the number or text that it stands for, or a JsonElement."),
    };

    public static object? Area(object? area, InputPath path) => area switch
    {
        string geoJson => GridFilterException.Guard(() => ParseGeoJson(geoJson, path)),
        Geometry { SRID: > 0 and not 4326 } shape => throw new GridFilterException(
            path, $"The shape has SRID {shape.SRID}. Convert it to longitude and latitude (SRID 4326)."),
        Geometry shape when !shape.Coordinates.All(position => position.IsValid) =>
            throw new GridFilterException(path, "A position of the shape is not a number. Give finite numbers."),
        Geometry shape => InputValue.Of(GeoJson(shape), path).Json,
        _ => Of(area, path),
    };

    private static JsonElement ParseGeoJson(string text, InputPath path)
    {
        var input = JsonInput.Parse(text, path, UnboundFilterReader.LoosestLimits);
        if (!input.IsObject)
        {
            throw input.Expected("GeoJSON");
        }

        return input.Json;
    }

    private static object GeoJson(Geometry shape) => shape.OgcGeometryType is OgcGeometryType.GeometryCollection
        ? new { type = "GeometryCollection", geometries = ((GeometryCollection)shape).Geometries.Select(GeoJson) }
        : new { type = shape is LinearRing ? "LineString" : shape.GeometryType, coordinates = Positions(shape) };

    private static object Positions(Geometry shape) => shape switch
    {
        { IsEmpty: true } => Array.Empty<double>(),
        Point point => new[] { point.X, point.Y },
        Polygon polygon => polygon.Holes.Prepend(polygon.Shell).Select(Positions),
        GeometryCollection parts => parts.Geometries.Select(Positions),
        _ => shape.Coordinates.Select(position => new[] { position.X, position.Y }),
    };

    private static string Text(object number) => string.Create(CultureInfo.InvariantCulture, $"{number}");

    private static object Integer(string digits) =>
        long.TryParse(digits, CultureInfo.InvariantCulture, out var number) && number is >= -SafeInteger and <= SafeInteger
            ? number
            : digits;

    private static object Decimal(string digits)
    {
        if (!digits.Contains('.', StringComparison.Ordinal))
        {
            return Integer(digits);
        }

        var isExactInJavaScript = digits.TrimStart('-', '0', '.').Count(char.IsAsciiDigit) <= SafeDigits;
        return isExactInJavaScript ? JsonElement.Parse(digits) : digits;
    }
}
