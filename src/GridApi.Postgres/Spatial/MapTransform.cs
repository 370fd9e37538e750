using System.Text.RegularExpressions;

namespace GridApi.Postgres.Spatial;

/// <summary>
/// SQL that converts a shape to WGS 84, or gives null where a vertex is outside its projection's range. <c>ST_Transform</c> would raise
/// an error there, and SQL cannot catch one. So the shape is first checked against the box and the ring of the projection's
/// <see cref="MapExtent"/>.
/// </summary>
/// <param name="gis">The shape's PostGIS.</param>
/// <param name="shape">The shape as it is stored.</param>
/// <param name="plain">The same without curves.</param>
internal sealed partial class MapTransform(PostGis gis, string shape, string plain)
{
    private const string Text = "_system.proj4text";

    private static readonly string Settings = string.Join(", ", [
        $"substring({Text} from 'proj=([a-z0-9_]+)') AS method",
        .. ((string[])["lat_0", "lat_1", "lat_2", "lat_ts", "lon_0", "y_0"]).Select(name => $"{Number(name)} AS {name}"),
        $"{Number("x_0", $"CASE WHEN {Text} ~ 'proj=utm' THEN 500000 ELSE 0 END")} AS x_0",
        $"{Number("[Ra]", "6378137")} AS r",
        $"{Number("to_meter", $"CASE WHEN {Text} ~ '=(us-)?ft' THEN 0.3048 WHEN {Text} ~ '=km' THEN 1000 ELSE 1 END")} AS unit",
    ]);

    private static readonly string SizesByMethod =
        $"CASE {string.Concat(MapExtent.All.Select(extent => $"WHEN {IsIn(extent.Methods)} THEN {Sizes(extent)} "))}"
        + $"ELSE {Sizes(MapExtent.Local)} END::float8[]";

    private static readonly MapExtent LookedUp =
        new([], "_map.sizes[1]", "_map.sizes[2]", new("_map.sizes[3]", "_map.sizes[4]", "_map.sizes[5]", "_map.sizes[6]"));

    /// <summary>For a column that declares its reference system.</summary>
    public string From(Projection system) => Convert(
        MapExtent.Of(system.Method),
        MapExtent.Rimmed.Contains(system.Method) ? "true" : null,
        sql => Setting().Replace(sql, name => FormattableString.Invariant($"({system.Setting(name.Groups[1].Value):R})::float8")));

    /// <summary>For a shape with an SRID of its own, whose settings only SQL can look up.</summary>
    public string FromItsOwnSystem() =>
        $"(SELECT {Convert(LookedUp, IsIn(MapExtent.Rimmed), FromMap)} "
        + $"FROM (SELECT *, {SizesByMethod} AS sizes FROM (SELECT {Settings} FROM {gis.ReferenceSystems} _system "

        // OFFSET keeps the planner from copying each expression to wherever it is used.
        + $"WHERE _system.srid = {gis.Call("ST_SRID", shape)} OFFSET 0) _map "
        + "WHERE _map.method IS NOT NULL AND abs(_map.r / 6378137 - 1) < 0.01 OFFSET 0) _map)";

    private static string IsIn(IEnumerable<string> methods) => $"_map.method IN ('{string.Join("', '", methods)}')";

    private static string FromMap(string sql) => Setting().Replace(sql, "_map.$1");

    private static string Sizes(MapExtent extent)
    {
        var ringSizes = extent.Ring is { } ring ? $", {ring.Outer}, {ring.Inner}, {ring.Center}, {ring.Squeeze}" : "";
        return FromMap($"ARRAY[{extent.East}, {extent.North}{ringSizes}]");
    }

    private static string Number(string name, string otherwise = "0") =>
        $"COALESCE(substring({Text} from '[+]{name}=([-0-9.]+)')::float8, {otherwise})";

    private string Convert(MapExtent extent, string? hasRim, Func<string, string> fill)
    {
        string Within(string axis, string origin, string reach) =>
            $"{gis.Call($"ST_{axis}Min", shape)} >= {fill($"({origin} - {reach}) / {{unit}}")} AND "
            + $"{gis.Call($"ST_{axis}Max", shape)} <= {fill($"({origin} + {reach}) / {{unit}}")}";

        var inBox = $"{Within("X", "{x_0}", extent.East)} AND {Within("Y", "{y_0}", extent.North)}";
        var converted = gis.Call("ST_Transform", plain, "4326");
        if (extent.Ring is not { } ring)
        {
            return $"CASE WHEN {inBox} THEN {converted} END";
        }

        var matrix = fill($"{{unit}} * {ring.Squeeze}, 0, 0, {{unit}}, -{{x_0}} * {ring.Squeeze}, -{{y_0}} - ({ring.Center})");
        var vertices = gis.Call("ST_Affine", gis.Call("ST_SetSRID", gis.Call("ST_Points", plain), "0"), matrix);
        var center = gis.Call("ST_MakePoint", "0", "0");
        var inRing = $"{gis.Call("ST_MaxDistance", vertices, center)} <= {fill(ring.Outer)} AND "
            + $"{gis.Call("ST_Distance", vertices, center)} >= {fill(ring.Inner)}";
        var rim = hasRim is null ? "" : $" WHEN {hasRim} AND {fill("{x_0} = 0 AND {lon_0} = 0")} THEN {FromRim()}";
        return $"CASE WHEN {inBox} THEN CASE WHEN ({fill(ring.Outer)}) IS NULL OR {inRing} THEN {converted}{rim} END END";
    }

    // Converts a shape near the rim of a map whose outline is not an ellipse. Half of any easting in the box is on the map, so the
    // eastings are halved, converted, and the longitudes doubled again.
    private string FromRim()
    {
        var doubled = gis.Call("ST_Scale", gis.Call("ST_Transform", gis.Call("ST_Scale", plain, "0.5", "1"), "4326"), "2", "1");
        var isOnMap = $"{gis.Call("ST_XMin", "_rim")} > -180.001 AND {gis.Call("ST_XMax", "_rim")} < 180.001";
        return $"(SELECT _rim FROM {doubled} _rim WHERE {isOnMap})";
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Setting();
}
