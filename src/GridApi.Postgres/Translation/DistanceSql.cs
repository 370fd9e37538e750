using System.Globalization;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Values;
using GridApi.Postgres.Spatial;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes a distance as SQL. It measures as the operator <c>near</c> does, and is null for a row without a valid geometry.
/// </summary>
internal static class DistanceSql
{
    public static string Of(Distance distance, SqlScope scope)
    {
        var type = distance.Geometry.Type;
        var gis = new PostGis(type);
        var stored = new StoredShape(scope.Of(new FieldOperand(distance.Geometry)), type) { MayReadShards = scope.Facts.MayReadShards };
        var point = gis.Call("ST_MakePoint", Degrees(distance.From.Longitude), Degrees(distance.From.Latitude));
        var center = gis.Call("ST_SetSRID", point, "4326");
        var shape = stored.InWgs84();
        if (stored.IsGeography)
        {
            return To(shape);
        }

        if (stored.IsPoint)
        {
            return $"(CASE WHEN abs({gis.Call("ST_X", shape)}) <= 540 AND abs({gis.Call("ST_Y", shape)}) <= 90 THEN {To(shape)} END)";
        }

        var holdsCenter = gis.Call("ST_Intersects", StoredShape.Part, center);
        return $"(SELECT min(CASE WHEN {holdsCenter} THEN 0 ELSE {To(stored.OutlineOfPart)} END) FROM {stored.Parts})";

        string To(string other) => gis.Call("ST_Distance", $"({other})::{gis.Geography}", $"{center}::{gis.Geography}");

        string Degrees(double value) =>
            scope.Of(new Literal(value.ToString("R", CultureInfo.InvariantCulture), Distance.Type, distance.From.Origin));
    }
}
