using System.Diagnostics;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Postgres.Spatial;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes a condition as SQL. Negations are pushed down to the tests, so above them SQL's null acts as false and an index stays usable.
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
        TupleListPredicate test => (negated ? "NOT " : "") + ScalarSql.InTuples(test, scope),
        ParentPredicate test => TreeSql.HasParent(test, scope, negated),

        // One field may overflow the other's type, and the host's SQL may raise any error.
        Comparison { Value: FieldValue } or RangePredicate { Low: FieldValue } or RangePredicate { High: FieldValue } when !scope.GuardsAll =>
            scope.Guarded(() => Translate(condition, scope, negated)),
        SqlPredicate when !scope.GuardsAll => scope.Guarded(() => Translate(condition, scope, negated)),
        NullPredicate test when JsonOperands.MayHoldNull(test.Operand) => (negated ? "NOT " : "") + JsonSql.IsNull(test.Operand, scope),
        NullPredicate test => ScalarSql.IsNull(scope.Of(test.Operand), test.Operand.Type, negated),
        Comparison { Rules.AreOwn: true } comparison => ScalarSql.Compare(comparison, scope, negated),
        _ => negated ? $"({Test(condition, scope)}) IS NOT TRUE" : Test(condition, scope),
    };

    private static string Join(LogicalGroup joined, SqlScope scope, bool negated)
    {
        var word = joined.Junction is Junction.And != negated ? " AND " : " OR ";
        return $"({string.Join(word, joined.Items.Select(item => Translate(item, scope, negated)))})";
    }

    private static string Test(Condition condition, SqlScope scope) => condition switch
    {
        Comparison comparison => TextSql.Compare(comparison, scope),
        UnencodableComparison comparison => TextSql.Compare(comparison, scope),
        ListPredicate test => test.Rules.AreOwn ? ScalarSql.InList(test, scope) : TextSql.InList(test, scope),
        LineagePredicate test => TreeSql.InLineage(test, scope),
        PeriodsPredicate test => ScalarSql.InPeriods(test, scope),
        BucketPredicate test => KeySql.InBucket(test, scope),
        EmptyPredicate test => EmptySql.Translate(test, scope),
        TextPredicate test => TextSql.Match(test, scope),
        ArrayPredicate test => CollectionSql.Holds(test, scope),
        ElementPredicate test => CollectionSql.HasElement(test, scope),
        RangePredicate test => CollectionSql.Range(test, scope),
        AreaPredicate { NeedsWithin: true } test =>
            SpatialSql.Within(scope.Of(test.Operand), test.Operand.Type, test.Area, scope.Parameters),
        AreaPredicate test => SpatialSql.Intersects(scope.Of(test.Operand), test.Operand.Type, test.Area, scope.Parameters),
        NearPredicate test => SpatialSql.Near(scope.Of(test.Operand), test.Operand.Type, test.Circle, scope.Parameters),
        SqlPredicate test => Custom(test, scope),
        _ => throw new UnreachableException(),
    };

    private static string Custom(SqlPredicate test, SqlScope scope)
    {
        var cell = scope.InExpression(test.Operand);
        var sql = test.Operator.ToSql(cell, test.Value is null ? null : scope.Of(test.Value));
        return $"({Translate(new NullPredicate(test.Operand), scope, negated: true)} AND ({sql}))";
    }
}
