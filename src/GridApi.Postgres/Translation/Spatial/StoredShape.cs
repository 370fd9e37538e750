using GridApi.Core.Areas;
using GridApi.Core.Schema;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Translation.Spatial;

/// <summary>SQL that turns whatever a geometry or geography cell holds into shapes in WGS 84 that PostGIS can work on without an error.</summary>
internal sealed class StoredShape(string column, DataType type)
{
    private static readonly Envelope Degrees = new(-1000, 1000, -1000, 1000);

    private readonly PostGis gis = new(type);
    private readonly SpatialType spatial = type.Spatial ?? new(type.Name == "geography", null, false, null);

    public string Column => column;

    public bool IsGeography => spatial.IsGeography;

    public bool IsPoint => spatial.IsPoint;

    /// <summary>Null where each row may have its own, as it may in a column that declares 0.</summary>
    public int? Srid => spatial.Srid is > 0 ? spatial.Srid : null;

    public Projection? Projection => Srid is null || spatial.Proj4 is null ? null : new(spatial.Proj4);

    /// <summary>The cell as a geometry without curves or surfaces, in its own SRID.</summary>
    public string Plain => IsGeography ? $"{column}::{gis.Geometry}" : IsPoint ? column : gis.Call("ST_ForceSFS", column);

    /// <summary>The cell in WGS 84, or null where it has no place on Earth. A shape with no SRID is taken to be in degrees.</summary>
    public string InWgs84()
    {
        var transformed = gis.Call("ST_Transform", Plain, "4326");
        var srid = gis.Call("ST_SRID", column);
        return Srid switch
        {
            Area.Srid => Plain,
            null => $"CASE WHEN {srid} IN (0, 4326) THEN {gis.Call("ST_SetSRID", Plain, "4326")} "
                + $"WHEN {FitsItsOwnSystem(srid)} THEN {transformed} END",
            _ when Projection is { } projection => $"CASE WHEN {IsInside(Plain, projection.StoredRange)} THEN {transformed} END",
            _ => $"NULL::{gis.Geometry}",
        };
    }

    /// <summary>
    /// A FROM list whose <c>_part.geom</c> is each valid point, line and polygon of the cell. Parts are repaired one by one, so
    /// that an overlap between two is kept.
    /// </summary>
    public string Parts()
    {
        const string Piece = "_piece.geom";
        var repaired = $"THEN {gis.Call("ST_MakeValid", Piece)}";
        if (IsGeography || Projection is { CentralMeridian: not 0 })
        {
            // In these systems an edge from 179 to -179 goes the short way.
            var shifted = gis.Call("ST_ShiftLongitude", Piece);
            repaired = $"THEN CASE WHEN {Width(Piece)} > 180 AND {Width(shifted)} < 180 "
                + $"THEN {gis.Call("ST_WrapX", gis.Call("ST_MakeValid", shifted), "180", "-360")} ELSE {gis.Call("ST_MakeValid", Piece)} END";
        }

        return $"{gis.Call("ST_Dump", gis.Call("ST_Force2D", InWgs84()))} _piece, "
            + $"{gis.Call("ST_Dump", $"CASE WHEN {IsInside(Piece, Degrees)} {repaired} END")} _part";
    }

    private string Width(string shape) => $"{gis.Call("ST_XMax", shape)} - {gis.Call("ST_XMin", shape)}";

    private string FitsItsOwnSystem(string srid) =>
        $"(SELECT CASE WHEN _system.proj4text LIKE '%proj=longlat%' THEN {IsInside(Plain, new Projection("+proj=longlat").StoredRange)} "
        + $"WHEN _system.proj4text LIKE '%proj=utm%' THEN {IsInside(Plain, new Projection("+proj=utm").StoredRange)} "
        + $"WHEN _system.proj4text LIKE '%proj=%' THEN {IsInside(Plain, new Projection("").StoredRange)} END "
        + $"FROM {gis.ReferenceSystems} _system WHERE _system.srid = {srid})";

    // A bounding box may pass over a NaN, but a length cannot, and PostgreSQL sorts NaN after Infinity.
    private string IsInside(string shape, Envelope range) =>
        FormattableString.Invariant($"{gis.Call("ST_XMin", shape)} >= {range.MinX:F0} AND {gis.Call("ST_XMax", shape)} <= {range.MaxX:F0}")
        + FormattableString.Invariant($" AND {gis.Call("ST_YMin", shape)} >= {range.MinY:F0} AND {gis.Call("ST_YMax", shape)} <= {range.MaxY:F0}")
        + (IsPoint ? "" : $" AND {gis.Call("ST_Length", shape)} + {gis.Call("ST_Perimeter", shape)} < 'Infinity'");
}
