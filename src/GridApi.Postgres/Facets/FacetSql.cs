using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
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
        (this.facet, scope) = (facet, new(grid, environment, new()));
        filter = ConditionTranslator.Translate(facet.Filter, scope);
        value = scope.Comparable(facet.Value);
        Type = SqlScope.ComparedAs(facet.Value.Type);
    }

    /// <summary>The type that a filter compares the values as, and so the one that they are grouped in.</summary>
    public DataType Type { get; }

    /// <summary>It also holds the first and last bounds, which may be beyond the column's own type.</summary>
    public DataType BoundType => Type.Kind switch
    {
        FieldType.Integer => DataType.Numeric,
        FieldType.Float => new(FieldType.Float, "float8"),
        _ => Type,
    };

    public bool IsTime => Type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;

    // NaN is above infinity.
    private string FiniteRows => $"FROM {scope.From} WHERE {filter} AND "
        + (Type.Kind is FieldType.Integer ? $"{value} IS NOT NULL" : $"{value} > '-infinity' AND {value} < 'infinity'");

    /// <summary>Each value and its count, and one more than the limit to tell whether there are more.</summary>
    public Statement Values()
    {
        var search = ConditionTranslator.Translate(facet.Search, scope);
        var counted = facet.Value is ElementOperand && Elements(search) is var elements
            ? $"SELECT one.value, count(*) AS n FROM {scope.From} CROSS JOIN LATERAL ({elements}) AS one WHERE {filter}"
            : $"SELECT {value} AS value, count(*) AS n FROM {scope.From} WHERE {filter} AND {search}";
        var order = Type.IsOrdered ? "f.value" : "f.value::text COLLATE \"C\"";
        var limit = scope.Parameters.Add(facet.Facet.Window.Size + 1);
        return Of($"SELECT {CellFormats.For(Type).Select("f.value")}, f.n FROM ({counted} GROUP BY 1) AS f "
            + $"ORDER BY f.n DESC, {order} NULLS FIRST LIMIT {limit}");
    }

    /// <summary>The least and greatest finite values; for times, each again as seconds from 1970.</summary>
    public Statement MinMax()
    {
        var seconds = IsTime ? $", floor(extract(epoch FROM min({value})))::int8, floor(extract(epoch FROM max({value})))::int8" : "";
        return Of($"SELECT min({value}), max({value}){seconds} {FiniteRows}");
    }

    /// <summary>Each bucket's two bounds and its count, the empty ones too.</summary>
    public Statement Buckets(List<string> bounds)
    {
        var dividers = scope.Parameters.AddList(bounds[1..^1], SqlNames.Of(Type));
        var lows = scope.Parameters.AddList(bounds[..^1], SqlNames.Of(BoundType));
        var highs = scope.Parameters.AddList(bounds[1..], SqlNames.Of(BoundType));
        return Of($"SELECT b.low, b.high, coalesce(f.n, 0) FROM unnest({lows}, {highs}) WITH ORDINALITY AS b(low, high, place) "
            + $"LEFT JOIN (SELECT width_bucket({value}::{SqlNames.Of(Type)}, {dividers}) + 1 AS place, count(*) AS n "
            + $"{FiniteRows} GROUP BY 1) AS f USING (place) ORDER BY place");
    }

    // As in 'hasAny', null stands for a null cell, and a null element is nothing.
    private string Elements(string search)
    {
        var array = scope.Of(facet.Cell);
        return $"SELECT DISTINCT {value} AS value FROM (SELECT unnest({array}) AS value) AS e "
            + $"WHERE {ScalarSql.IsNull(SqlScope.Element, facet.Value.Type, negated: true)} AND {search}"
            + (facet.Search == Condition.True ? $" UNION ALL SELECT NULL WHERE {array} IS NULL" : "");
    }

    private Statement Of(string sql) => new(sql, scope.Parameters);
}
