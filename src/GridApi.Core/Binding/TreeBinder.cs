using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;

namespace GridApi.Core.Binding;

/// <summary>Narrows a query to one level of a tree, and adds <c>_children</c> and any aggregates of subtrees to its rows.</summary>
internal static class TreeBinder
{
    public static BoundQuery Bind(BoundQuery flat, TreeLevel level)
    {
        var tree = flat.Grid.Tree ?? throw level.Parent.Invalid(
            $"The grid {ErrorText.Quote(flat.Grid.Name)} is no tree. Remove this, or {flat.Grid.Extensions.Hints.NoTree}.");
        if (flat.Groups is { Query.HasOnlyTotals: false })
        {
            throw level.Parent.Invalid("A level of a tree cannot be grouped or pivoted. Remove this, or the grouping.");
        }

        var shown = ShownRows(flat.Filter, tree, level.KeepsDescendants);
        var isInLevel = InLevel(level, tree, flat.Grid);
        var isOwnParent = new Comparison(
            new FieldOperand(tree.Key), Op.Eq, new FieldValue(new FieldOperand(tree.ParentKey), InputPath.Root));
        var isShownChild = Condition.All(isOwnParent.Negate(), shown);
        List<Field> fields = [.. flat.Fields, FieldOf("_children", Rollup.Counting(tree.Children, isShownChild))];
        if (level.CountsDescendants)
        {
            fields.Add(FieldOf(BoundGroups.CountName, Rollup.Counting(tree.Children, shown) with { Subtree = tree }));
        }

        var groups = flat.Groups;
        if (level.AggregatesLeaves && groups is not null)
        {
            var isLeaf = Condition.All(shown, new Exists(null, tree.Children, isShownChild).Negate());
            fields.AddRange(groups.Aggregates.Select(aggregate =>
                FieldOf($"_total_{aggregate.Name}", new(tree.Children, aggregate.Function, aggregate.Field, isLeaf) { Subtree = tree })));
            groups = groups with { TotalsFilter = isLeaf };
        }

        return flat with { Filter = Condition.All(isInLevel, shown), Fields = fields, Groups = groups };
    }

    private static Field FieldOf(string name, Rollup rollup)
    {
        var column = rollup.AsColumn(name);
        return new() { Name = name, Label = name, Type = column.Type, IsNullable = column.IsNullable, Rollup = rollup };
    }

    private static Condition InLevel(TreeLevel level, Tree tree, Grid grid)
    {
        if (level.Parent.IsNull)
        {
            return new ParentPredicate(tree, Condition.True).Negate();
        }

        var hasKey = KeyBinder.ReadLiterals(level.Parent, grid) is [var key]
            ? new Comparison(new FieldOperand(tree.Key), Op.Eq, key)
            : Condition.False;
        return new ParentPredicate(tree, hasKey);
    }

    // The condition for the rows that a filtered tree shows: the matches, their ancestors and, if asked, their descendants. The recursion
    // collects only rows with children, which are few compared with the matches.
    private static Condition ShownRows(Condition matches, Tree tree, bool keepsDescendants)
    {
        if (matches is Constant)
        {
            return matches;
        }

        var hasChildren = new Exists(null, tree.Children, Condition.True);
        var isAncestor = new LineagePredicate(tree, new Exists(null, tree.Children, matches), tree.Parent, Condition.True);
        var isDescendant = new Exists(
            null, tree.Parent, new LineagePredicate(tree, Condition.All(matches, hasChildren), tree.Children, hasChildren));
        return Condition.Any(matches, isAncestor, keepsDescendants ? isDescendant : Condition.False);
    }
}
