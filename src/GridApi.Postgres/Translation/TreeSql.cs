using GridApi.Core.Grids;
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
        var rows = RelationSql.RelatedKeys(new(null, tree.Parent, predicate.Predicate), scope.Alias, parent);
        return $"{(negated ? "NOT " : "")}EXISTS (SELECT {rows} AND {parent.Of(key)} <> {scope.Of(key)})";
    }

    /// <summary>SQL for whether a recursive walk from the starting rows reaches a row.</summary>
    public static string InLineage(LineagePredicate predicate, SqlScope scope) =>
        IsReached(predicate, scope, first => MatchingRows(predicate.Start, first));

    /// <summary>The FROM and WHERE clauses for the rows at any depth below a row that pass a predicate.</summary>
    public static string Descendants(Tree tree, string from, Condition predicate, SqlScope inner)
    {
        var down = new LineagePredicate(tree, Condition.True, tree.Children, Condition.True);
        var isBelow = IsReached(down, inner, first => RelationSql.RelatedRows(tree.Children, from, down.Start, first));

        // In a cycle the walk comes back to the row itself.
        var isOther = $"{inner.Of(new FieldOperand(tree.Key))} <> {RowSource.Cell(from, tree.Key)}";
        return $"{MatchingRows(predicate, inner)} AND {isBelow} AND {isOther}";
    }

    // The condition is translated first, since that adds the joins which it needs to the FROM clause.
    private static string MatchingRows(Condition condition, SqlScope scope)
    {
        var where = ConditionTranslator.Translate(condition, scope);
        return $"FROM {scope.From} WHERE ({where})";
    }

    /// <summary>
    /// UNION drops a row that the walk has already visited, which ends a cycle. The array hides the planner's poor estimate of the walk's
    /// size, so that it always hashes the keys once, and never scans them for each row.
    /// </summary>
    private static string IsReached(LineagePredicate predicate, SqlScope scope, Func<SqlScope, string> startingRows)
    {
        var tree = predicate.Tree;
        var first = scope.Inside(predicate.Step.Target);
        var next = scope.Inside(predicate.Step.Target);
        var key = new FieldOperand(tree.Key);
        var parentKey = new FieldOperand(tree.ParentKey);
        var walk = $"{first.Alias}_walk";
        var start = startingRows(first);
        var step = RelationSql.RelatedRows(predicate.Step, walk, predicate.Through, next, beside: walk);
        return $"{scope.Of(key)} IN (SELECT unnest(ARRAY(WITH RECURSIVE {walk} AS ("
            + $"SELECT {first.Of(key)}, {first.Of(parentKey)} {start} "
            + $"UNION SELECT {next.Of(key)}, {next.Of(parentKey)} {step}) "
            + $"SELECT {RowSource.Cell(walk, tree.Key)} FROM {walk})))";
    }
}
