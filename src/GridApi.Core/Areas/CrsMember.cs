using System.Text.RegularExpressions;
using GridApi.Core.Input;

namespace GridApi.Core.Areas;

/// <summary>The <c>crs</c> member of GeoJSON from before RFC 7946, which GDAL and QGIS still write.</summary>
internal static partial class CrsMember
{
    public static void RequireWgs84(Sent crs)
    {
        if (crs.IsNull)
        {
            return;
        }

        var properties = crs["properties"];
        var name = new[] { properties["name"], properties["code"], properties["href"], crs }
            .Where(candidate => !candidate.IsNull && !candidate.IsObject && !candidate.IsArray)
            .Select(candidate => candidate.AsScalarText().Trim())
            .FirstOrDefault();
        if (name is null || !Wgs84().IsMatch(name))
        {
            throw crs.Invalid(
                $"The reference system {(name is null ? "given here" : Wording.Quote(name))} is not WGS 84. "
                + "Convert the shape to longitude and latitude (EPSG:4326), and leave 'crs' out.");
        }
    }

    [GeneratedRegex("(^|[:/#])(4326|4979|CRS:?84h?|WGS ?84)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Wgs84();
}
