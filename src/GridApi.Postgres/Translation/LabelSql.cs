using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;

namespace GridApi.Postgres.Translation;

/// <summary>Writes a foreign key's label as a subquery, which reads the related grid under its own policy.</summary>
internal static class LabelSql
{
    /// <param name="reference">The foreign key.</param>
    /// <param name="from">The alias of the row that holds the key.</param>
    /// <param name="inner">The scope of the related grid.</param>
    public static string Of(Reference reference, string from, SqlScope inner)
    {
        var relation = reference.Relation;
        var label = DisplayText.Of(new FieldOperand(reference.Display), inner);
        var rows = RelationSql.RelatedRows(relation, from, Condition.True, inner);

        // Where several related rows may have the key, this picks the same one as a path would.
        var first = relation.IsUnique ? "" : $" ORDER BY {RelationSql.RowOrder(relation.Target, inner.Alias)} LIMIT 1";
        return $"(SELECT {label} {rows}{first})";
    }
}
