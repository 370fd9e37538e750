using GridApi.Core.Grids.Conditions;

namespace GridApi.Postgres.Translation;

/// <summary>Tests of a row's place in its tree.</summary>
internal static class TreeSql
{
    public static string HasParent(ParentPredicate test, SqlScope scope, bool negated)
    {
        var (tree, parent) = (test.Tree, scope.Inside(test.Tree.Parent.Target));
        var key = new FieldOperand(tree.Key);
        var rows = RelationSql.RelatedRows(tree.Parent, scope.Alias, test.Predicate, parent);
        return $"{(negated ? "NOT " : "")}EXISTS (SELECT {rows} AND {parent.Of(key)} <> {scope.Of(key)})";
    }

    /// <summary>
    /// UNION drops a row that the walk has met, which ends a cycle. The array hides the planner's wild guess at the walk's size,
    /// so that it always hashes the keys once, and never scans them for each row.
    /// </summary>
    public static string InLineage(LineagePredicate test, SqlScope scope)
    {
        var (tree, grid) = (test.Tree, test.Step.Target);
        var (first, next) = (scope.Inside(grid), scope.Inside(grid));
        var (key, parentKey, walk) = (new FieldOperand(tree.Key), new FieldOperand(tree.ParentKey), $"{first.Alias}_walk");
        var start = ConditionTranslator.Translate(test.Start, first);
        var step = RelationSql.RelatedRows(test.Step, walk, test.Through, next, beside: walk);
        return $"{scope.Of(key)} IN (SELECT unnest(ARRAY(WITH RECURSIVE {walk} AS ("
            + $"SELECT {first.Of(key)}, {first.Of(parentKey)} FROM {first.From} WHERE {start} "
            + $"UNION SELECT {next.Of(key)}, {next.Of(parentKey)} {step}) "
            + $"SELECT {RowSource.Cell(walk, tree.Key)} FROM {walk})))";
    }
}
