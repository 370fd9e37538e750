using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Areas;

/// <summary>The <c>crs</c> member of GeoJSON from before RFC 7946, which GDAL and QGIS still write.</summary>
internal static partial class CrsMember
{
    private const int Nad83 = 4269;
    private const int Nad27 = 4267;
    private const string Hint = "Convert the shape to longitude and latitude (EPSG:4326), and leave 'crs' out.";

    public static void RequireWgs84(InputValue crs)
    {
        if (!crs.IsNull && SridOf(NameIn(crs)) is not Area.Srid)
        {
            throw Invalid(crs, "is not WGS 84");
        }
    }

    /// <summary>Finds the system among the database's definitions by SRID. It is null for WGS 84.</summary>
    public static ReferenceSystem? Read(InputValue crs, IReadOnlyDictionary<int, string>? known)
    {
        var srid = SridOf(NameIn(crs));
        if (srid is Area.Srid)
        {
            return null;
        }

        if (srid is null || known?.GetValueOrDefault(srid.Value) is not { } definition)
        {
            throw Invalid(crs, "is not WGS 84, nor one that the database knows");
        }

        var system = new ReferenceSystem(srid.Value, definition, crs.Path);
        if (system.IsGeocentric)
        {
            throw Invalid(crs, "is geocentric, so it has no map");
        }

        return system;
    }

    private static Errors.RequestException Invalid(InputValue crs, string why) =>
        crs.Invalid($"The reference system {(NameIn(crs) is { } name ? ErrorText.Quote(name) : "given here")} {why}. {Hint}");

    private static string? NameIn(InputValue crs)
    {
        var properties = crs["properties"];
        return new[] { properties["name"], properties["code"], properties["href"], crs }
            .Where(candidate => !candidate.IsNull && !candidate.IsObject && !candidate.IsArray)
            .Select(candidate => candidate.AsScalarText().Trim())
            .FirstOrDefault();
    }

    private static int? SridOf(string? name) => name switch
    {
        null => null,
        _ when Wgs84().IsMatch(name) => Area.Srid,
        _ when NorthAmerican().Match(name) is { Success: true } datum => datum.Groups["year"].Value == "83" ? Nad83 : Nad27,
        _ when Code().Match(name) is { Success: true } code => int.Parse(code.Groups["code"].ValueSpan, CultureInfo.InvariantCulture),
        _ => null,
    };

    [GeneratedRegex("(^|[:/#])(4326|4979|CRS:?84h?|WGS ?84)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Wgs84();

    [GeneratedRegex("(^|[:/#])(CRS:?|NAD ?)(?<year>83|27)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NorthAmerican();

    // A bare number, or an authority, perhaps its version, and a number, as in urn:ogc:def:crs:EPSG:6.6:4269.
    [GeneratedRegex(
        @"(^|\b(EPSG|ESRI|SRID)(\.xml#|[:/]([0-9.]{0,12}[:/])?))(?<code>[0-9]{1,6})(/[a-z][a-z0-9]*)?/?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();
}
