using GridApi.Core.Schema;

namespace GridApi.Postgres.Spatial;

/// <summary>SQL that gives each row's longitude and latitude, and leaves out the rows without a valid geometry.</summary>
internal sealed class LocatedRows(string column, DataType type, bool mayReadShards)
{
    private readonly PostGis gis = new(type);
    private readonly StoredShape stored = new(column, type) { MayReadShards = mayReadShards };

    public StoredShape Stored => stored;

    /// <summary>
    /// A subquery with <c>lon</c>, <c>lat</c> and the named values. Unless the column holds only points, it also has <c>shape</c>,
    /// whose first vertex that position is. Longitudes are brought within ±180.
    /// </summary>
    /// <param name="rows">A FROM item, and any WHERE clause.</param>
    /// <param name="values">More columns to select from those rows.</param>
    public string Select(string rows, IReadOnlyList<(string Name, string Sql)> values)
    {
        if (!stored.MayReadShards || stored.IsPoint)
        {
            return SelectPositions(rows, values);
        }

        // Citus cannot flatten a shape inside a shard. OFFSET 0 has it gather the rows on the coordinator first.
        var columns = string.Concat(values.Select(value => $", {value.Sql} AS {value.Name}"));
        var gathered = $"(SELECT {column} AS stored_shape{columns} FROM {rows} OFFSET 0) AS gathered";
        return new LocatedRows("stored_shape", type, true).SelectPositions(gathered, [.. values.Select(value => (value.Name, value.Name))]);
    }

    private string SelectPositions(string rows, IReadOnlyList<(string Name, string Sql)> values)
    {
        var computed = string.Concat(values.Select(value => $", {value.Sql} AS {value.Name}"));
        var passed = string.Concat(values.Select(value => $", {value.Name}"));
        var source = rows;
        var point = stored.InWgs84();

        // Each OFFSET 0 keeps the planner from copying an expression to wherever it is used, and still allows a parallel scan.
        if (!stored.IsPoint)
        {
            var firstVertex = gis.Call("ST_GeometryN", gis.Call("ST_Points", "shape"), "1");
            source = $"(SELECT *, {firstVertex} AS point FROM (SELECT {stored.Flat()} AS shape{computed} FROM {rows} OFFSET 0) AS shapes "
                + "OFFSET 0) AS points";
            passed += ", shape";
            computed = passed;
            point = "point";
        }
        else if (point != column)
        {
            source = $"(SELECT {point} AS point{computed} FROM {rows} OFFSET 0) AS points";
            computed = passed;
            point = "point";
        }

        var positions = $"SELECT {gis.Call("ST_X", point)} AS x, {gis.Call("ST_Y", point)} AS lat{computed} FROM {source} OFFSET 0";
        return $"(SELECT CASE WHEN x > 180 THEN x - 360 WHEN x < -180 THEN x + 360 ELSE x END AS lon, lat{passed} "
            + $"FROM ({positions}) AS positions WHERE abs(x) <= 540 AND abs(lat) <= 90)";
    }
}
