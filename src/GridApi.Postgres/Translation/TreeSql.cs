using GridApi.Core.Grids.Conditions;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the predicates on a row's position in its tree.</summary>
internal static class TreeSql
{
    public static string HasParent(ParentPredicate predicate, SqlScope scope, bool negated)
    {
        var tree = predicate.Tree;
        var parent = scope.Inside(tree.Parent.Target);
        var key = new FieldOperand(tree.Key);
        var rows = RelationSql.RelatedRows(tree.Parent, scope.Alias, predicate.Predicate, parent);
        return $"{(negated ? "NOT " : "")}EXISTS (SELECT {rows} AND {parent.Of(key)} <> {scope.Of(key)})";
    }

    /// <summary>
    /// SQL for whether a recursive walk from the starting rows reaches a row. UNION drops a row that the walk has already visited,
    /// which ends a cycle. The array hides the planner's poor estimate of the walk's size, so that it always hashes the keys once, and
    /// never scans them for each row.
    /// </summary>
    public static string InLineage(LineagePredicate predicate, SqlScope scope)
    {
        var tree = predicate.Tree;
        var first = scope.Inside(predicate.Step.Target);
        var next = scope.Inside(predicate.Step.Target);
        var key = new FieldOperand(tree.Key);
        var parentKey = new FieldOperand(tree.ParentKey);
        var walk = $"{first.Alias}_walk";
        var start = ConditionTranslator.Translate(predicate.Start, first);
        var step = RelationSql.RelatedRows(predicate.Step, walk, predicate.Through, next, beside: walk);
        return $"{scope.Of(key)} IN (SELECT unnest(ARRAY(WITH RECURSIVE {walk} AS ("
            + $"SELECT {first.Of(key)}, {first.Of(parentKey)} FROM {first.From} WHERE {start} "
            + $"UNION SELECT {next.Of(key)}, {next.Of(parentKey)} {step}) "
            + $"SELECT {RowSource.Cell(walk, tree.Key)} FROM {walk})))";
    }
}
