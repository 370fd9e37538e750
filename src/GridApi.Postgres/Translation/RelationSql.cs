using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the joins and subqueries that follow relations. A join never adds or drops a row of the grid.</summary>
internal static class RelationSql
{
    public static string Join(Relation relation, string from, string alias, SqlScope scope)
    {
        var target = relation.Target;
        var on = On(relation, from, alias, scope);
        var rows = RowSource.Of(target, alias, scope);
        if (relation.IsUnique)
        {
            return $" LEFT JOIN {rows} ON {on}";
        }

        return ShardSql.Gathers(relation, startsRemote: from != scope.Alias && ShardSql.SpansNodes(scope))
            ? $" LEFT JOIN {ShardSql.FirstRows(relation, rows, alias)} ON {on}"
            : $" LEFT JOIN LATERAL (SELECT {string.Join(", ", RowSource.Cells(alias, target))} FROM {rows} "
                + $"WHERE {on} ORDER BY {RowOrder(target, alias)} LIMIT 1) AS {alias} ON TRUE";
    }

    public static string Exists(Exists exists, SqlScope scope, bool negated)
    {
        var from = scope.AliasOf(exists.From);
        var rows = RelatedKeys(exists, from, scope.Inside(exists.Relation.Target));
        return $"{(negated ? "NOT " : "")}EXISTS (SELECT {rows})";
    }

    /// <summary>Like <see cref="RelatedRows"/>, for a subquery that reads only the join columns.</summary>
    public static string RelatedKeys(Exists exists, string from, SqlScope inner) =>
        ShardSql.Gathers(exists.Relation, startsRemote: ShardSql.IsRemote(exists.From))
            ? ShardSql.GatheredRows(exists.Relation, from, exists.Predicate, inner)
            : RelatedRows(exists.Relation, from, exists.Predicate, inner);

    /// <summary>
    /// The FROM and WHERE clauses for a row's related rows that match a predicate. <paramref name="beside"/> adds one more FROM item,
    /// such as the source of the row itself.
    /// </summary>
    public static string RelatedRows(Relation relation, string from, Condition predicate, SqlScope inner, string? beside = null)
    {
        var andPredicate = predicate == Condition.True ? "" : $" AND {ConditionTranslator.Translate(predicate, inner)}";
        var before = beside is null ? "" : $"{beside}, ";
        if (relation.Through is not { } link)
        {
            return $"FROM {before}{inner.From} WHERE {On(relation, from, inner.Alias, inner)}{andPredicate}";
        }

        // A join, since PostgreSQL would run a second EXISTS once for each pair of rows.
        var links = inner.Inside(link.Junction);
        var on = $"{On(link.ToLink, from, links.Alias, inner)} AND {On(link.FromLink, links.Alias, inner.Alias, inner)}";
        return $"FROM {before}{links.From}, {inner.From} WHERE {on}{andPredicate}";
    }

    public static string On(Relation relation, string from, string alias, SqlScope scope) => string.Join(" AND ", relation.On.Select(pair =>
    {
        // The left side decides the type and the collation. Normally that is the target, so that its index is usable. Where the
        // choice changes which values are equal, the parent goes on the left, as in a foreign key.
        var ownCell = new CellOperand(from, pair.Own);
        var relatedCell = new CellOperand(alias, pair.Other);
        var ownGoesLeft = relation.IsMany && (HasOwnEquality(pair.Own) || HasOwnEquality(pair.Other));
        var left = ownGoesLeft ? ownCell : relatedCell;
        var right = ownGoesLeft ? relatedCell : ownCell;
        return ScalarSql.Compare(new(left, Op.Eq, new FieldValue(right, InputPath.Root)), scope, negated: false);
    }));

    public static bool HasOwnEquality(Field field) =>
        field.Type.Kind is FieldType.Text && (field.Type.Name is "citext" or "bpchar" || field.Collation is { IsDeterministic: false });

    public static string RowOrder(Grid grid, string alias, string direction = "") =>
        grid.Key.Count > 0 && grid.Key.All(field => field.Type.IsOrdered)
            ? string.Join(", ", grid.Key.Select(field => RowSource.Cell(alias, field) + direction))
            : $"ROW({string.Join(", ", RowSource.Cells(alias, grid))})::text COLLATE \"C\"{direction}";
}

/// <summary>A column or a computed field of the row source with that alias.</summary>
internal sealed record CellOperand(string Alias, Field Field) : Operand(Field.Type, Field.IsNullable, Field.Collation);
