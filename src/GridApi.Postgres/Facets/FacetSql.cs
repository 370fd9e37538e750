using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Facets;

/// <summary>Writes the statements of one facet.</summary>
internal sealed class FacetSql
{
    private readonly BoundFacet facet;
    private readonly SqlScope scope;
    private readonly string filter;
    private readonly string value;

    public FacetSql(BoundFacet facet, Grid grid, SqlEnvironment environment)
    {
        this.facet = facet;
        scope = new(grid, environment, new());
        filter = ConditionTranslator.Translate(facet.Filter, scope);
        value = scope.Comparable(facet.Value);
        Type = SqlScope.ComparedAs(facet.Value.Type);
    }

    /// <summary>The type that a filter compares the values as, and so the one that they are grouped in.</summary>
    public DataType Type { get; }

    /// <summary>The type of the buckets' bounds. It is wider than the column's, since the first and last bounds may not fit that.</summary>
    public DataType BoundType => Type.Kind switch
    {
        FieldType.Integer => DataType.Numeric,
        FieldType.Float => new(FieldType.Float, "float8"),
        _ => Type,
    };

    public bool IsTime => Type.IsDateOrTimestamp;

    // PostgreSQL sorts NaN above infinity, so this excludes it too.
    private string IsFinite => Type.Kind is FieldType.Integer ? $"{value} IS NOT NULL" : $"{value} > '-infinity' AND {value} < 'infinity'";

    /// <summary>Each value and its count, and one more than the limit to tell whether there are more.</summary>
    public AggregateRead Values()
    {
        var search = ConditionTranslator.Translate(facet.Search, scope);
        var elements = facet.Value is ElementOperand ? Elements(search) : null;
        string RowsOf(string from) => elements is null
            ? $"(SELECT {value} AS value FROM {from} WHERE {filter} AND {search})"
            : $"(SELECT one.value FROM {from} CROSS JOIN LATERAL ({elements}) AS one WHERE {filter})";

        var order = Type.IsOrdered ? "f.value" : "f.value::text COLLATE \"C\"";
        return Read(
            new(scope.From, RowsOf, [("value", Type)], [AggregatePart.Count("n")]),
            (source, parameters) => $"SELECT {CellFormats.For(Type).Select("f.value")}, f.n FROM {source} AS f "
                + $"ORDER BY f.n DESC, {order} NULLS FIRST LIMIT {parameters.Add(facet.Facet.Window.Size + 1)}");
    }

    /// <summary>The least and greatest finite values; for times, each again as seconds from 1970.</summary>
    public AggregateRead MinMax()
    {
        string RowsOf(string from) => $"(SELECT {value} AS value FROM {from} WHERE {filter} AND {IsFinite})";

        var seconds = IsTime ? ", floor(extract(epoch FROM f.low))::int8, floor(extract(epoch FROM f.high))::int8" : "";
        return Read(
            new(scope.From, RowsOf, [], [new("low", "min", "value", Type), new("high", "max", "value", Type)]),
            (source, _) => $"SELECT f.low, f.high{seconds} FROM {source} AS f");
    }

    /// <summary>Each bucket's two bounds and its count, the empty ones too.</summary>
    public AggregateRead Buckets(List<string> bounds)
    {
        var dividers = scope.Parameters.AddList(bounds[1..^1], SqlNames.Of(Type));
        string RowsOf(string from) =>
            $"(SELECT width_bucket({value}::{SqlNames.Of(Type)}, {dividers})::int8 + 1 AS place FROM {from} WHERE {filter} AND {IsFinite})";

        string Select(string source, SqlParameters parameters)
        {
            var lows = parameters.AddList(bounds[..^1], SqlNames.Of(BoundType));
            var highs = parameters.AddList(bounds[1..], SqlNames.Of(BoundType));
            return $"SELECT b.low, b.high, coalesce(f.n, 0) FROM unnest({lows}, {highs}) WITH ORDINALITY AS b(low, high, place) "
                + $"LEFT JOIN {source} AS f USING (place) ORDER BY place";
        }

        return Read(new(scope.From, RowsOf, [("place", DataType.Int8)], [AggregatePart.Count("n")]), Select);
    }

    // As in 'hasAny', the value null stands for a null cell, and null elements are skipped.
    private string Elements(string search)
    {
        var array = scope.Of(facet.Cell);
        var isFound = $"{ScalarSql.IsNull(SqlScope.Element, facet.Value.Type, negated: true)} AND {search}";
        if (facet.Search != Condition.True)
        {
            return $"SELECT DISTINCT {value} AS value FROM (SELECT unnest({array}) AS value) AS e WHERE {isFound}";
        }

        // The second unnest pads a null cell to one row. Citus would reject a UNION with a branch that has no FROM.
        var elements = $"SELECT unnest({array}) AS value, unnest(CASE WHEN {array} IS NULL THEN ARRAY[true] END) AS is_null";
        return $"SELECT DISTINCT {value} AS value FROM ({elements}) AS e WHERE e.is_null OR ({isFound})";
    }

    private AggregateRead Read(MergeableGroups groups, Func<string, SqlParameters, string> select)
    {
        var subquery = new Statement($"({groups.Select(groups.From)})", scope.Parameters);
        var query = new GroupedQuery(subquery, filter) { Mergeable = Type.Kind is FieldType.Geometry ? null : groups };
        return new("facets", query, select) { Shape = facet.Cell.Field.Name };
    }
}
