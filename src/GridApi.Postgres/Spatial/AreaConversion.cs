using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using NetTopologySuite.Geometries;
using Npgsql;

namespace GridApi.Postgres.Spatial;

/// <summary>
/// SQL that converts an area from its <c>crs</c> to WGS 84, once for a statement and just as a stored shape is converted. An area outside
/// its projection's range must not look like one with no rows, so the statement then fails with a text that names the area's parameter.
/// </summary>
internal static partial class AreaConversion
{
    private const string OffMap = "gridapi_area_off_map_";

    public static string Add(Geometry layer, ReferenceSystem system, DataType columnType, SqlParameters parameters)
    {
        var gis = new PostGis(columnType);
        var failure = string.Create(CultureInfo.InvariantCulture, $"{OffMap}{parameters.All.Count}");
        var type = columnType with { Name = "geometry", Spatial = new(false, system.Srid, false, system.Proj4) };
        var converted = new StoredShape(PostGis.Add(layer, gis.Geometry, parameters, system), type).ConvertedOrFailing(failure);

        // A repair or a cut may give a collection, which ST_Covers rejects. PostGIS numbers points, lines and polygons from 1.
        var kind = ((int)layer.Dimension + 1).ToString(CultureInfo.InvariantCulture);
        return $"(SELECT {gis.Call("ST_CollectionExtract", converted, kind)})";
    }

    /// <summary>The caller's error, if the statement failed on an area outside its projection's range.</summary>
    public static RequestException? Explain(PostgresException error, Statement? statement)
    {
        var match = OffMapParameter().Match(error.MessageText);
        if (!match.Success || statement is null)
        {
            return null;
        }

        var index = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        if (statement.Parameters.ElementAtOrDefault(index).Origin is not { } crs)
        {
            return null;
        }

        return RequestException.Invalid(
            crs, "The area reaches off the map of this reference system. Check the 'crs', and give the easting before the northing.");
    }

    [GeneratedRegex(OffMap + "([0-9]{1,5})")]
    private static partial Regex OffMapParameter();
}
