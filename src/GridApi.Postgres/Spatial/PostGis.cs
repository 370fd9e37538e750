using GridApi.Core.Areas;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace GridApi.Postgres.Spatial;

/// <summary>Writes the names of the PostGIS that a column's type comes from, which may be off the search path.</summary>
internal sealed class PostGis(DataType type)
{
    public string Geometry => SqlNames.Of(type with { Name = "geometry" });

    public string Geography => SqlNames.Of(type with { Name = "geography" });

    public string ReferenceSystems => $"{SqlNames.Quote(type.Schema)}.spatial_ref_sys";

    public string Call(string function, params ReadOnlySpan<string> arguments) =>
        $"{SqlNames.Function(type, function)}({string.Join(", ", arguments)})";

    public string BoxesMeet(string left, string right) => $"{left} {SqlNames.Operator(type, "&&")} {right}";

    /// <summary>A shape as a parameter, by default in WGS 84. Hexadecimal EWKB keeps every bit of its coordinates.</summary>
    public static string Add(Geometry shape, string sqlType, SqlParameters parameters, ReferenceSystem? system = null)
    {
        shape.SRID = system?.Srid ?? Area.Srid;
        var ewkb = new WKBWriter(ByteOrder.LittleEndian, handleSRID: true).Write(shape);
        return parameters.Add(Convert.ToHexString(ewkb), sqlType, system?.Origin);
    }
}
