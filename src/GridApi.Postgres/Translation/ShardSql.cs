using System.Globalization;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Postgres.Translation;

/// <summary>
/// The SQL that differs on Citus, which runs a correlated subquery only where both rows are on one node. For any other relation the
/// related rows are gathered: they are reduced to their join columns in a subquery with OFFSET 0, whose result Citus sends to every node.
/// </summary>
internal static class ShardSql
{
    /// <summary>Whether related rows may be on another node, and can be gathered by their join columns.</summary>
    /// <param name="relation">The way to them.</param>
    /// <param name="startsRemote">Whether the row that it starts from may itself have been sent from another node.</param>
    public static bool Gathers(Relation relation, bool startsRemote)
    {
        var first = relation.Through?.ToLink ?? relation;
        var isRemote = IsRemote(first) || (startsRemote && first.Target.Table.Distribution is { IsReference: false });
        return isRemote && first.On.All(GroupsAsItJoins);
    }

    /// <summary>Whether the row where a join ends may come from another node.</summary>
    public static bool IsRemote(Join? join) => join?.Steps.Any(step => IsRemote(step.Relation)) is true;

    /// <summary>Whether the statement so far reads tables that are not co-located.</summary>
    public static bool SpansNodes(SqlScope scope) => scope.Facts.Tables.DistinctBy(table => table.Distribution?.Colocation).Skip(1).Any();

    /// <summary>
    /// A label from another node, read through a join; null for any other field. Citus may run a label's usual subquery on every shard,
    /// and then returns the row once for each.
    /// </summary>
    public static string? JoinedLabel(Field field, SqlScope scope)
    {
        if (field.LabelOf is not { } reference)
        {
            return null;
        }

        var path = FieldPath.To(new(null, reference.Relation), reference.Display);
        return IsRemote(path.Join) ? DisplayText.Of(new FieldOperand(reference.Display with { Path = path }), scope) : null;
    }

    /// <summary>Selects the label of each value in an array, in order, from the related rows that have one of them.</summary>
    public static string Labels(Reference reference, string list, SqlScope scope)
    {
        var relation = reference.Relation;
        var label = DisplayText.Of(new FieldOperand(reference.Display), scope);
        var key = RowSource.Cell(scope.Alias, relation.On[0].Other);
        var found = $"SELECT DISTINCT ON ({key}) {key}, {label} AS gridapi_label FROM {scope.From} WHERE {key} = ANY({list}) "
            + $"ORDER BY {key}, {RelationSql.RowOrder(relation.Target, scope.Alias)} OFFSET 0";
        var listed = $"unnest({list}) WITH ORDINALITY AS listed({RowSource.NameOf(reference.Field!)}, gridapi_place)";
        return $"SELECT found.gridapi_label FROM {listed} "
            + $"LEFT JOIN ({found}) AS found ON {RelationSql.On(relation, "listed", "found", scope)} ORDER BY listed.gridapi_place";
    }

    /// <summary>Like <see cref="RelationSql.RelatedRows"/>, but the rows have only their join columns.</summary>
    public static string GatheredRows(Relation relation, string from, Condition predicate, SqlScope inner)
    {
        var related = Related(relation, from, predicate, inner);
        return $"FROM (SELECT DISTINCT {related.Keys} {related.Rows} OFFSET 0) AS {related.Alias} WHERE {related.On}";
    }

    /// <summary>The FROM item for a to-one relation that no index makes unique: the first row for each value of the join columns.</summary>
    public static string FirstRows(Relation relation, string rows, string alias)
    {
        var keys = string.Join(", ", relation.On.Select(pair => RowSource.Cell(alias, pair.Other)).Distinct());
        var cells = string.Join(", ", RowSource.Cells(alias, relation.Target));
        return $"(SELECT DISTINCT ON ({keys}) {cells} FROM {rows} "
            + $"ORDER BY {keys}, {RelationSql.RowOrder(relation.Target, alias)} OFFSET 0) AS {alias}";
    }

    /// <summary>The join for a rollup, from one aggregate for each value of the join columns.</summary>
    public static string GatheredRollup(Rollup rollup, string value, string from, SqlScope inner)
    {
        var related = Related(rollup.Relation, from, rollup.Predicate, inner);
        var groups = $"{inner.Alias}_groups";
        var on = RelationSql.On(rollup.Relation.Through?.ToLink ?? rollup.Relation, from, groups, inner);
        var found = $"{groups}.gridapi_rollup";
        var orNone = rollup.Function is Count or CountDistinct ? $"coalesce({found}, 0)" : found;
        return $" LEFT JOIN (SELECT {related.Keys}, {value} AS gridapi_rollup {related.Rows} GROUP BY {related.Keys} OFFSET 0) AS {groups}"
            + $" ON {on} CROSS JOIN LATERAL (SELECT {orNone} AS value) AS {inner.Alias}";
    }

    /// <summary>
    /// Whether the value is an integer that a distribution column's type cannot hold. Citus fails to pick a shard for it.
    /// </summary>
    public static bool IsPastDistributionColumn(Operand operand, Literal value, SqlScope scope) =>
        operand is FieldOperand { Type.Kind: FieldType.Integer, Field: var field }
        && value.Type.Kind is FieldType.Integer
        && (field.Path?.Source ?? field).Column is { } column
        && scope.Facts.Tables.Any(table => table.Distribution?.Column == column)
        && operand.Type.Name switch
        {
            "int2" => !short.TryParse(value.Text, CultureInfo.InvariantCulture, out _),
            "int4" => !int.TryParse(value.Text, CultureInfo.InvariantCulture, out _),
            _ => false,
        };

    /// <summary>The result of comparing with a value outside the column's range, which is the same for every cell.</summary>
    public static Condition ConstantResult(Comparison comparison, Literal value)
    {
        var holds = value.Text.StartsWith('-') ? comparison.Op is Op.Gt or Op.Ge : comparison.Op is Op.Lt or Op.Le;
        return holds ? new NullPredicate(comparison.Operand).Negate() : Condition.False;
    }

    /// <summary>The part of a grid's policy that picks one shard. Citus locks a row only in a statement that has it outermost.</summary>
    public static Condition ShardOfPolicy(Grid grid)
    {
        if (grid is not { Table.Distribution.Column: { } column, Policy: { } policy })
        {
            return Condition.True;
        }

        return Condition.All(policy.Condition.Conjuncts().Where(part => part switch
        {
            Comparison { Op: Op.Eq, Operand: FieldOperand cell, Value: Literal } => cell.Field.Column == column,
            ListPredicate { Operand: FieldOperand cell, Values.Count: 1 } => cell.Field.Column == column,
            _ => part is Constant,
        }));
    }

    private static bool IsRemote(Relation relation) => (relation.Origin?.Distribution, relation.Target.Table.Distribution) switch
    {
        (null, null) or (_, { IsReference: true }) => false,
        ({ Column: not null } origin, { } target) => origin.Colocation != target.Colocation
            || !relation.On.Any(pair => pair.Own.Column == origin.Column && pair.Other.Column == target.Column),
        _ => true,
    };

    // Whether grouping by the join column uses the same equality as the join. Otherwise two groups could both equal one row's cell.
    private static bool GroupsAsItJoins(RelationPair pair) =>
        !(RelationSql.HasOwnEquality(pair.Own) || RelationSql.HasOwnEquality(pair.Other))
        || (pair.Own.Type.Name == pair.Other.Type.Name && pair.Own.Collation == pair.Other.Collation);

    private static RelatedSet Related(Relation relation, string from, Condition predicate, SqlScope inner)
    {
        var where = ConditionTranslator.Translate(predicate, inner);
        var first = relation.Through?.ToLink ?? relation;
        var near = relation.Through is null ? inner : inner.Inside(first.Target);
        var rows = relation.Through is { } link
            ? $"FROM {near.From}, {inner.From} WHERE {RelationSql.On(link.FromLink, near.Alias, inner.Alias, inner)} AND {where}"
            : $"FROM {inner.From} WHERE {where}";
        var keys = string.Join(", ", first.On.Select(pair => RowSource.Cell(near.Alias, pair.Other)).Distinct());
        return new(near.Alias, keys, rows, RelationSql.On(first, from, near.Alias, inner));
    }

    /// <summary>All related rows as FROM and WHERE clauses, with what joins them to a row.</summary>
    private sealed record RelatedSet(string Alias, string Keys, string Rows, string On);
}
