using GridApi.Core.Binding;
using GridApi.Core.Binding.Values;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>Follows relations, and never adds or drops a row in doing so.</summary>
internal static class RelationSql
{
    public static string Join(Relation relation, string from, string alias, SqlScope scope)
    {
        var (target, on) = (relation.Target, On(relation, from, alias, scope));
        return relation.IsUnique
            ? $" LEFT JOIN {RowSource.Of(target, alias)} ON {on}"
            : $" LEFT JOIN LATERAL (SELECT {string.Join(", ", RowSource.Cells(alias, target))} FROM {RowSource.Of(target, alias)} "
                + $"WHERE {on} ORDER BY {FirstRowOrder(target, alias)} LIMIT 1) AS {alias} ON TRUE";
    }

    public static string Exists(Exists exists, SqlScope scope, bool negated)
    {
        var from = scope.AliasOf(exists.From);
        var inner = scope.Inside(exists.Relation.Target);
        var test = exists.Test == Condition.True ? "" : $" AND {ConditionTranslator.Translate(exists.Test, inner)}";
        return $"{(negated ? "NOT " : "")}EXISTS (SELECT FROM {inner.From} WHERE {On(exists.Relation, from, inner.Alias, scope)}{test})";
    }

    private static string On(Relation relation, string from, string alias, SqlScope scope) => string.Join(" AND ", relation.On.Select(pair =>
    {
        // The left side gives the type and the collation. That is the target, whose index then serves, unless it changes what is
        // equal: then it is the parent, as in a foreign key.
        var (own, other) = (new CellOperand(from, pair.Own), new CellOperand(alias, pair.Other));
        var (left, right) = relation.IsMany && (HasOwnEquality(pair.Own) || HasOwnEquality(pair.Other)) ? (own, other) : (other, own);
        return ScalarSql.Compare(new(left, Op.Eq, new FieldValue(right, Place.Root)), scope, negated: false);
    }));

    private static bool HasOwnEquality(Field field) =>
        field.Type.Kind is FieldType.Text && (field.Type.Name is "citext" or "bpchar" || field.Collation is { IsDeterministic: false });

    private static string FirstRowOrder(Grid grid, string alias) =>
        grid.Key.Count > 0 && grid.Key.All(field => field.Type.IsOrdered)
            ? string.Join(", ", grid.Key.Select(field => RowSource.Cell(alias, field)))
            : $"ROW({string.Join(", ", RowSource.Cells(alias, grid))})::text COLLATE \"C\"";
}

/// <summary>A column or a computed field of the row source with that alias.</summary>
internal sealed record CellOperand(string Alias, Field Field) : Operand(Field.Type, Field.IsNullable, Field.Collation);
