using GridApi.Core.Areas;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Spatial;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using static System.FormattableString;

namespace GridApi.Postgres.Maps;

/// <summary>
/// Writes the statements for one vector tile. They are tried in order, and each gives the tile, or null if it would have to draw more
/// rows than the limit <c>tileFeatures</c>:
/// <list type="number">
/// <item>Every row is a feature. A shape that is too small to draw becomes a point.</item>
/// <item>Shapes that are larger than a cell of a square grid stay. The other rows are grouped by the cell of their position.</item>
/// <item>All rows are grouped by cell. This one never gives null.</item>
/// </list>
/// A cluster is only counts and sums by cell, so PostgreSQL finds them in parallel, and a change log can correct them.
/// </summary>
internal sealed class TileSql
{
    // The cache corrects at most 1,000 groups. On a tile of 512 pixels, a cell is 17 wide.
    private const int MaxCellsAcross = 30;

    private readonly Grid grid;
    private readonly SqlParameters parameters = new();
    private readonly PostGis gis;
    private readonly TileGeometry geometry;
    private readonly List<TileProperty> properties;
    private readonly LocatedRows located;
    private readonly bool hasOnlyPoints;
    private readonly int cellsAcross;
    private readonly string from;
    private readonly string? filter;

    public TileSql(BoundMap map, Tile tile, SqlEnvironment environment)
    {
        grid = map.Rows.Grid;
        gis = new(map.Geometry.Type);
        geometry = new(tile, gis, parameters.Add);
        cellsAcross = Math.Min(MaxCellsAcross, (int)Math.Sqrt(grid.Limits.TileFeatures));
        var scope = new SqlScope(grid, environment, parameters);
        var stored = new StoredShape(scope.Of(new FieldOperand(map.Geometry)), map.Geometry.Type);
        hasOnlyPoints = stored.IsPoint;
        located = new(stored.Column, map.Geometry.Type, grid.Table.MayReadShards);
        var box = hasOnlyPoints ? tile.Covered() : geometry.Buffered;
        string?[] predicates =
        [
            map.Rows.Filter == Condition.True ? null : ConditionTranslator.Translate(map.Rows.Filter, scope),
            tile.Z == 0 ? null : new IndexProbe(stored, gis, parameters).AroundWrapped([box]),
        ];
        filter = predicates.OfType<string>().ToList() is [_, ..] given ? string.Join(" AND ", given) : null;
        properties = [.. map.Rows.Fields.Select((field, index) => TileProperty.Of(field, index, scope))];
        from = scope.From;
    }

    private string PropertyColumns => string.Concat(properties.Select(property => $", {property.Name}"));

    /// <summary>The statement that draws every row.</summary>
    public AggregateRead Rows() => Read("features", Drawn("true", ""));

    /// <summary>The statements for a tile with too many rows.</summary>
    public IEnumerable<AggregateRead> Clustered()
    {
        if (!hasOnlyPoints)
        {
            var isLarge = geometry.IsLargerThan(1.0 / cellsAcross);
            var small = Cells($"NOT {isLarge}");
            yield return Read("clusters", Drawn(isLarge, $" UNION ALL {Clusters($"({small.Select(from)})")}"));
        }

        var cells = Cells("true");
        var groups = new GroupedQuery(new($"({cells.Select(from)})", parameters), filter) { Mergeable = cells };
        yield return new("clusters", groups, (subquery, outer) => Encoded(Clusters(subquery), outer));
    }

    private AggregateRead Read(string name, string sql) => new(name, new(new(sql, parameters), filter), (statement, _) => statement);

    private string Located(string source) => located.Select(
        filter is null ? source : $"{source} WHERE {filter}", properties.ConvertAll(property => (property.Name, property.Sql)));

    /// <summary>The tile of the rows that match a predicate and of more features, or null if those rows are too many.</summary>
    private string Drawn(string predicate, string moreFeatures)
    {
        var max = parameters.Add(grid.Limits.TileFeatures);
        var holdsPosition = geometry.HoldsPosition();
        var isInTile = hasOnlyPoints ? holdsPosition : $"({holdsPosition} OR {geometry.MeetsShape()})";
        var rows = $"SELECT *, {geometry.Pixel()} FROM {Located(from)} AS placed WHERE {isInTile} AND {predicate} LIMIT {max} + 1";
        var point = geometry.Point("px", "py");
        var shape = hasOnlyPoints ? point : $"COALESCE({geometry.Shape()}, CASE WHEN {holdsPosition} THEN {point} END)";
        var features = $"SELECT {shape} AS drawn, NULL::int8 AS merged, py * {Invariant($"{TileGeometry.Extent}")} + px AS place"
            + $"{PropertyColumns} FROM gridapi_drawn{moreFeatures}";
        return $"WITH gridapi_drawn AS MATERIALIZED ({rows}) "
            + $"SELECT CASE WHEN (SELECT count(*) FROM gridapi_drawn) <= {max} THEN ({Encoded(features, parameters)}) END";
    }

    /// <summary>The rows whose position is in the tile and that match a predicate, grouped by cell.</summary>
    private MergeableGroups Cells(string predicate)
    {
        var pixel = geometry.Pixel();
        var isInTile = $"{geometry.HoldsPosition()} AND {predicate}";
        var cell = Invariant($"py * {cellsAcross} / {TileGeometry.Extent} * {cellsAcross} + px * {cellsAcross} / {TileGeometry.Extent}");
        string RowsOf(string source) =>
            $"(SELECT {cell} AS cell, * FROM (SELECT {pixel}{PropertyColumns} FROM {Located(source)} AS placed WHERE {isInTile} OFFSET 0) "
            + "AS pixels)";
        AggregatePart[] parts =
        [
            AggregatePart.Count("members"),
            new("sum_x", "sum", "px", DataType.Int8),
            new("sum_y", "sum", "py", DataType.Int8),
            .. properties.Select(property => property.OfOnlyRow),
        ];
        return new(from, RowsOf, [("cell", DataType.Int8)], parts);
    }

    /// <summary>A feature for each cell, at the mean of its rows. A row that is alone in its cell keeps its properties.</summary>
    private string Clusters(string cells)
    {
        var point = geometry.Point("sum_x::int8 / members::int8", "sum_y::int8 / members::int8");
        var onlyRowProperties =
            string.Concat(properties.Select(property => $", CASE WHEN members = 1 THEN {property.Name} END AS {property.Name}"));
        return $"SELECT {point} AS drawn, nullif(members::int8, 1) AS merged, cell AS place{onlyRowProperties} FROM {cells} AS cells";
    }

    /// <summary>The features as a tile. They are sorted, so that the same rows give the same bytes and the same ETag.</summary>
    private string Encoded(string features, SqlParameters target)
    {
        var shapeColumn = RowMembers.FreeName("_shape", grid.Table);
        var named = string.Concat(properties.Select(property => $", {property.Named(target)}"));
        var order = string.Concat(properties.Select(property => $", features.{property.Name}"));
        var sorted = $"SELECT drawn AS {shapeColumn}, merged AS _count{named} FROM ({features}) AS features ORDER BY features.place{order}";
        var extent = Invariant($"{TileGeometry.Extent}");
        var tile = gis.Call("ST_AsMVT", "sorted.*", target.Add(grid.Name, "text"), extent, $"'{shapeColumn}'");
        return $"SELECT COALESCE({tile}, '') FROM ({sorted}) AS sorted WHERE {shapeColumn} IS NOT NULL";
    }
}
