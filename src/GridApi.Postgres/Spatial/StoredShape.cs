using GridApi.Core.Areas;
using GridApi.Core.Schema;
using NetTopologySuite.Geometries;

namespace GridApi.Postgres.Spatial;

/// <summary>SQL that turns whatever a geometry or geography cell holds into shapes in WGS 84 on which PostGIS raises no error.</summary>
internal sealed class StoredShape(string column, DataType type)
{
    /// <summary>The name by which a predicate given to <see cref="HasPart"/> refers to the part.</summary>
    public const string Part = "_part.geom";

    private const string Piece = "_piece.geom";

    private static readonly Envelope Degrees = new(-1000, 1000, -1000, 1000);

    private readonly PostGis gis = new(type);
    private readonly SpatialType spatial = type.Spatial ?? new(type.Name == "geography", null, false, null);

    /// <summary>Whether the statement may run on Citus.</summary>
    public bool MayReadShards { get; init; }

    public string Column => column;

    public bool IsGeography => spatial.IsGeography;

    public bool IsPoint => spatial.IsPoint;

    /// <summary>The column's SRID, or null if each row may have its own.</summary>
    public int? Srid => spatial.Srid is > 0 ? spatial.Srid : null;

    public Projection? Projection => spatial.Proj4 is { } text && new Projection(text) is { IsOnEarth: true } known ? known : null;

    public string AsGeometry => IsGeography ? $"{column}::{gis.Geometry}" : column;

    /// <summary>Whether the cell's type rules out curves and surfaces.</summary>
    public string IsPlain => $"{gis.Call("ST_GeometryType", AsGeometry)} ~ '^ST_(Multi)?(Point|LineString|Polygon)$'";

    /// <summary>The cell as a geometry without curves or surfaces, in its own SRID. ST_ForceSFS fails on an empty curve.</summary>
    public string Plain => IsGeography || IsPoint
        ? AsGeometry
        : $"CASE WHEN {IsPlain} THEN {column} "
            + $"WHEN {gis.Call("ST_AsText", column)} ~ '(CIRCULARSTRING|CURVEPOLYGON|TRIANGLE)[ ZM]*EMPTY' "
            + $"THEN {gis.Call("ST_CollectionExtract", gis.Call("ST_ForceCollection", column))} ELSE {gis.Call("ST_ForceSFS", column)} END";

    /// <summary>FROM items that give each point, line and polygon of the cell as <see cref="Part"/>, repaired and in WGS 84.</summary>
    public string Parts => PartsOf(gis.Call("ST_Force2D", InWgs84()));

    /// <summary>
    /// A part's outline in short pieces, to measure distances to. As geography, a long edge would bend or be rejected, and a polygon
    /// past a hemisphere would turn inside out.
    /// </summary>
    public string OutlineOfPart => gis.Call(
        "ST_Segmentize", $"CASE WHEN {gis.Call("ST_Dimension", Part)} = 2 THEN {gis.Call("ST_Boundary", Part)} ELSE {Part} END", "0.1");

    /// <summary>Whether an edge from 179 to -179 goes the short way in this system.</summary>
    private bool TakesShortWay => IsGeography || Projection is { CentralMeridian: not 0 };

    /// <summary>The cell in WGS 84, or null where it cannot be converted. A shape with no SRID is taken to be in degrees.</summary>
    public string InWgs84()
    {
        var map = new MapTransform(gis, AsGeometry, Plain);
        var isFinite = IsPoint ? "true" : IsFinite(AsGeometry);
        return Srid switch
        {
            Area.Srid => Plain,
            null => $"CASE WHEN {gis.Call("ST_SRID", column)} IN (0, 4326) THEN {gis.Call("ST_SetSRID", Plain, "4326")} "
                + $"WHEN {isFinite} THEN {map.FromItsOwnSystem()} END",
            _ when Projection is { } projection => $"CASE WHEN {isFinite} THEN {map.From(projection)} END",
            _ => $"NULL::{gis.Geometry}",
        };
    }

    /// <summary>
    /// SQL for whether some point, line or polygon of the cell matches a predicate. Each part is repaired by itself, so an overlap
    /// between two is preserved.
    /// </summary>
    public string HasPart(string predicate)
    {
        // Without COALESCE the planner expects thousands of parts to be tried for each row, and prices the query accordingly.
        return $"EXISTS (SELECT FROM {Parts} WHERE COALESCE({predicate}, false))";
    }

    /// <summary>
    /// The whole cell as a flat map shows it: in WGS 84, and cut at the antimeridian. It is null where it has no place on Earth. Only a
    /// shape that is cut is repaired, since that is slow and a tile repairs what it draws.
    /// </summary>
    public string Flat()
    {
        const string Whole = "_whole.geom";
        var wrapped = gis.Call("ST_WrapX", gis.Call("ST_WrapX", Part, "180", "-360"), "-180", "360");
        var cut = $"(SELECT {gis.Call("ST_Collect", wrapped)} FROM {PartsOf(Whole)})";
        var goesShortWay = TakesShortWay ? $" OR {Width(Whole)} > 180" : "";
        var needsCut = $"{gis.Call("ST_XMin", Whole)} < -180.001 OR {gis.Call("ST_XMax", Whole)} > 180.001{goesShortWay}";
        return $"(SELECT CASE WHEN {IsInside(Whole, Degrees)} THEN CASE WHEN {needsCut} THEN {cut} ELSE {Whole} END END "
            + $"FROM (SELECT {gis.Call("ST_Force2D", InWgs84())} AS geom OFFSET 0) _whole)";
    }

    /// <summary>
    /// A subquery for the whole shape in WGS 84, repaired. Where it has no place on Earth, the statement fails with SQLSTATE 22P02 and
    /// quotes <paramref name="failure"/>, since plain SQL has no other way to raise an error.
    /// </summary>
    public string ConvertedOrFailing(string failure) =>
        $"(SELECT {RepairedPiece()} FROM (SELECT {InWgs84()} AS geom OFFSET 0) _piece "
        + $"WHERE CASE WHEN {Piece} IS NULL THEN '{failure}' ELSE '0' END::int4 = 0)";

    /// <summary>
    /// A FROM item with each part of a shape as <c>geom</c>. With ST_Dump itself in a subquery's FROM, Citus 13 fails or even crashes.
    /// </summary>
    public string Dump(string shape) =>
        MayReadShards ? $"LATERAL (SELECT ({gis.Call("ST_Dump", shape)}).geom)" : gis.Call("ST_Dump", shape);

    private string PartsOf(string shape) =>
        $"{Dump(shape)} _piece, {Dump($"CASE WHEN {IsInside(Piece, Degrees)} THEN {RepairedPiece()} END")} _part";

    private string RepairedPiece()
    {
        var repaired = gis.Call("ST_MakeValid", Piece);
        if (TakesShortWay)
        {
            var shifted = gis.Call("ST_ShiftLongitude", Piece);
            var split = gis.Call("ST_WrapX", gis.Call("ST_MakeValid", shifted), "180", "-360");
            repaired = $"CASE WHEN {Width(Piece)} > 180 AND {Width(shifted)} < 180 THEN {split} ELSE {repaired} END";
        }

        return repaired;
    }

    private string Width(string shape) => $"{gis.Call("ST_XMax", shape)} - {gis.Call("ST_XMin", shape)}";

    // A bounding box may pass over a NaN, but a length cannot, and PostgreSQL sorts NaN after Infinity.
    private string IsFinite(string shape)
    {
        var length = $"{gis.Call("ST_Length", shape)} + {gis.Call("ST_Perimeter", shape)}";
        var throughPoints = gis.Call("ST_Length", gis.Call("ST_MakeLine", $"ARRAY[{gis.Call("ST_CollectionExtract", shape, "1")}]"));
        return $"{(shape == Piece ? length : $"{length} + COALESCE({throughPoints}, 0)")} < 'Infinity'";
    }

    private string IsInside(string shape, Envelope range)
    {
        var box = $"{Bound("ST_XMin", ">=", range.MinX)} AND {Bound("ST_XMax", "<=", range.MaxX)} AND "
            + $"{Bound("ST_YMin", ">=", range.MinY)} AND {Bound("ST_YMax", "<=", range.MaxY)}";
        return IsPoint ? box : $"{box} AND {IsFinite(shape)}";

        string Bound(string side, string comparison, double bound) =>
            FormattableString.Invariant($"{gis.Call(side, shape)} {comparison} {bound:F0}");
    }
}
