using GridApi.Core.Errors;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>How far each row's geometry is from a place, in metres on the WGS 84 spheroid.</summary>
internal sealed record Distance(Field Geometry, GeoPoint From)
{
    /// <summary>The member that rows gain when they are sorted by it.</summary>
    public const string Member = "_distance";

    public static readonly DataType Type = new(FieldType.Float, "float8");
}

/// <summary>A longitude and latitude in degrees, with their path in the request.</summary>
internal sealed record GeoPoint(double Longitude, double Latitude, InputPath Origin);
