using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>Writes a rollup in the scope of its related rows.</summary>
internal sealed class RollupSql(Rollup rollup, SqlScope inner) : IAggregation
{
    public DataType Type => rollup.Input!.Type;

    public string Cell => inner.Comparable(rollup.Input!);

    public string SortedCell => OrderTerm.Of(new(rollup.Input!, false, false) { Collation = rollup.Source!.SortCollation }, inner).Sql;

    /// <summary>
    /// The rollup as a join, which computes it once for each row however often the statement uses it. PostgreSQL drops an unused one.
    /// </summary>
    public string Join(string from)
    {
        var value = rollup.Function.ToSql(this);

        // Any row but the grid's own may have been reached by a join from another node.
        var startsRemote = from != "t" && ShardSql.SpansNodes(inner);

        // What an application's aggregate gives for no rows is not known, so it cannot be joined from groups.
        if (rollup is { Subtree: null, Function: not SqlAggregate } && ShardSql.Gathers(rollup.Relation, startsRemote))
        {
            return ShardSql.GatheredRollup(rollup, value, from, inner);
        }

        var rows = rollup.Subtree is { } tree
            ? TreeSql.Descendants(tree, from, rollup.Predicate, inner)
            : RelationSql.RelatedRows(rollup.Relation, from, rollup.Predicate, inner);
        return $" LEFT JOIN LATERAL (SELECT {value} AS value {rows}) AS {inner.Alias} ON TRUE";
    }

    public string Mergeable(string function, string argument, string merge) => $"{function}({argument})";

    public string OverAllRows(string aggregateCall) => aggregateCall;

    public string FirstOrLast(bool isLast) =>
        $"(array_agg({Cell} ORDER BY {RelationSql.RowOrder(rollup.Relation.Target, inner.Alias, isLast ? " DESC" : "")}))[1]";
}
