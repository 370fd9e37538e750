using System.Diagnostics;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Postgres.Spatial;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes a condition as SQL. Negations are pushed down to the predicates, so in the AND and OR above them SQL's null acts as false,
/// and an index stays usable.
/// </summary>
internal static class ConditionTranslator
{
    public static string Translate(Condition condition, SqlScope scope, bool negated = false) =>
        ToSql(EncodableText.Restrict(condition, scope.Text), scope, negated);

    private static string ToSql(Condition condition, SqlScope scope, bool negated) => condition switch
    {
        Constant constant => constant.Value != negated ? "TRUE" : "FALSE",
        Negation negation => Translate(negation.Inner, scope, !negated),
        LogicalGroup joined => Join(joined, scope, negated),
        Exists exists => RelationSql.Exists(exists, scope, negated),
        TupleListPredicate predicate => (negated ? "NOT " : "") + ScalarSql.InTuples(predicate, scope),
        ParentPredicate predicate => TreeSql.HasParent(predicate, scope, negated),

        // One field may overflow the other's type, and the application's SQL may raise any error.
        Comparison { Value: FieldValue } or RangePredicate { Low: FieldValue } or RangePredicate { High: FieldValue } or SqlPredicate
            when !scope.GuardsAll => scope.Guarded(() => Translate(condition, scope, negated)),
        NullPredicate predicate when JsonOperands.MayHoldNull(predicate.Operand) =>
            (negated ? "NOT " : "") + JsonSql.IsNull(predicate.Operand, scope),
        NullPredicate predicate => ScalarSql.IsNull(scope.Of(predicate.Operand), predicate.Operand.Type, negated),
        Comparison { Rules.AreDefault: true } comparison => ScalarSql.Compare(comparison, scope, negated),
        _ => negated ? $"({PredicateSql(condition, scope)}) IS NOT TRUE" : PredicateSql(condition, scope),
    };

    private static string Join(LogicalGroup joined, SqlScope scope, bool negated)
    {
        var word = joined.Junction is Junction.And != negated ? " AND " : " OR ";
        return $"({string.Join(word, joined.Items.Select(item => Translate(item, scope, negated)))})";
    }

    private static string PredicateSql(Condition condition, SqlScope scope) => condition switch
    {
        Comparison comparison => TextSql.Compare(comparison, scope),
        UnencodableComparison comparison => TextSql.Compare(comparison, scope),
        ListPredicate predicate => predicate.Rules.AreDefault ? ScalarSql.InList(predicate, scope) : TextSql.InList(predicate, scope),
        LineagePredicate predicate => TreeSql.InLineage(predicate, scope),
        PeriodsPredicate predicate => ScalarSql.InPeriods(predicate, scope),
        BucketPredicate predicate => KeySql.InBucket(predicate, scope),
        EmptyPredicate predicate => EmptySql.Translate(predicate, scope),
        TextPredicate predicate => TextSql.Match(predicate, scope),
        TextSearchPredicate predicate => TextSearchSql.Match(predicate, scope),
        ArrayPredicate predicate => CollectionSql.Holds(predicate, scope),
        ElementPredicate predicate => CollectionSql.HasElement(predicate, scope),
        RangePredicate predicate => CollectionSql.Range(predicate, scope),
        AreaPredicate { NeedsWithin: true } predicate =>
            SpatialSql.Within(scope.Of(predicate.Operand), predicate.Operand.Type, predicate.Area, scope.Parameters),
        AreaPredicate predicate =>
            SpatialSql.Intersects(scope.Of(predicate.Operand), predicate.Operand.Type, predicate.Area, scope.Parameters),
        NearPredicate predicate =>
            SpatialSql.Near(scope.Of(predicate.Operand), predicate.Operand.Type, predicate.Circle, scope.Parameters),
        SqlPredicate predicate => Custom(predicate, scope),
        _ => throw new UnreachableException(),
    };

    private static string Custom(SqlPredicate predicate, SqlScope scope)
    {
        var cell = scope.InExpression(predicate.Operand);
        var sql = predicate.Operator.ToSql(cell, predicate.Value is null ? null : scope.Of(predicate.Value));
        return $"({Translate(new NullPredicate(predicate.Operand), scope, negated: true)} AND ({sql}))";
    }
}
