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
        Spell(EncodableText.Restrict(condition, scope.Text), scope, negated);

    private static string Spell(Condition condition, SqlScope scope, bool negated) => condition switch
    {
        Constant constant => constant.Value != negated ? "TRUE" : "FALSE",
        Negation negation => Translate(negation.Inner, scope, !negated),
        Joined joined => Join(joined, scope, negated),
        Exists exists => RelationSql.Exists(exists, scope, negated),
        TupleListTest test => (negated ? "NOT " : "") + ScalarSql.InTuples(test, scope),
        ParentTest test => TreeSql.HasParent(test, scope, negated),

        // One field may overflow the other's type, and the host's SQL may raise any error.
        Comparison { Value: FieldValue } or RangeTest { Low: FieldValue } or RangeTest { High: FieldValue } when !scope.GuardsAll =>
            scope.Guarded(() => Translate(condition, scope, negated)),
        SqlTest when !scope.GuardsAll => scope.Guarded(() => Translate(condition, scope, negated)),
        NullTest test when JsonOperands.MayHoldNull(test.Operand) => (negated ? "NOT " : "") + JsonSql.IsNull(test.Operand, scope),
        NullTest test => ScalarSql.IsNull(scope.Of(test.Operand), test.Operand.Type, negated),
        Comparison { Rules.AreOwn: true } comparison => ScalarSql.Compare(comparison, scope, negated),
        _ => negated ? $"({Test(condition, scope)}) IS NOT TRUE" : Test(condition, scope),
    };

    private static string Join(Joined joined, SqlScope scope, bool negated)
    {
        var word = joined.Junction is Junction.And != negated ? " AND " : " OR ";
        return $"({string.Join(word, joined.Items.Select(item => Translate(item, scope, negated)))})";
    }

    private static string Test(Condition condition, SqlScope scope) => condition switch
    {
        Comparison comparison => TextSql.Compare(comparison, scope),
        UnencodableComparison comparison => TextSql.Compare(comparison, scope),
        ListTest test => test.Rules.AreOwn ? ScalarSql.InList(test, scope) : TextSql.InList(test, scope),
        LineageTest test => TreeSql.InLineage(test, scope),
        PeriodsTest test => ScalarSql.InPeriods(test, scope),
        BucketTest test => KeySql.InBucket(test, scope),
        EmptyTest test => EmptySql.Translate(test, scope),
        TextTest test => TextSql.Match(test, scope),
        ArrayTest test => CollectionSql.Holds(test, scope),
        ElementTest test => CollectionSql.HasElement(test, scope),
        RangeTest test => CollectionSql.Range(test, scope),
        AreaTest { NeedsWithin: true } test => SpatialSql.Within(scope.Of(test.Operand), test.Operand.Type, test.Area, scope.Parameters),
        AreaTest test => SpatialSql.Intersects(scope.Of(test.Operand), test.Operand.Type, test.Area, scope.Parameters),
        NearTest test => SpatialSql.Near(scope.Of(test.Operand), test.Operand.Type, test.Circle, scope.Parameters),
        SqlTest test => Custom(test, scope),
        _ => throw new UnreachableException(),
    };

    private static string Custom(SqlTest test, SqlScope scope)
    {
        var cell = scope.InExpression(test.Operand);
        var sql = test.Operator.Spell(cell, test.Value is null ? null : scope.Of(test.Value));
        return $"({Translate(new NullTest(test.Operand), scope, negated: true)} AND ({sql}))";
    }
}
