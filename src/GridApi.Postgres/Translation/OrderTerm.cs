using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>One expression of an ORDER BY.</summary>
internal sealed record OrderTerm(string Sql, DataType Type, bool IsNullable, bool Descending, bool NullsFirst)
{
    private static readonly DataType Tid = new(FieldType.Other, "tid");

    /// <summary>The column that it is, as it stands in an index; null for any other expression.</summary>
    public string? Column { get; init; }

    public CellFormat Format => CellFormats.For(Type);

    /// <summary>Whether nulls are where PostgreSQL puts them unasked, and so where an ordinary index has them.</summary>
    public bool HasNaturalNulls => !IsNullable || NullsFirst == Descending;

    public static List<OrderTerm> Of(Core.Queries.Ordering order, Table table, SqlScope scope)
    {
        var terms = order.Keys.Select(key => Of(key, scope)).ToList();
        if (order.TieBreak is TieBreak.RowAddress)
        {
            if (table.HasChildren)
            {
                terms.Add(new($"{scope.Alias}.tableoid::int8", DataType.Int8, false, order.TiesDescend, false));
            }

            terms.Add(new($"{scope.Alias}.ctid", Tid, false, order.TiesDescend, false));
        }

        return [.. terms.DistinctBy(term => term.Sql)];
    }

    public OrderTerm Reversed() => this with { Descending = !Descending, NullsFirst = !NullsFirst };

    public string OrderBy(string sql) =>
        sql + (Descending ? " DESC" : "") + (HasNaturalNulls ? "" : NullsFirst ? " NULLS FIRST" : " NULLS LAST");

    public static OrderTerm Of(SortKey key, SqlScope scope)
    {
        var operand = key.Operand;
        var (sql, type) = (scope.Comparable(operand), SqlScope.ComparedAs(operand.Type));
        if (key.IsByText || !operand.Type.IsOrdered)
        {
            (sql, type) = ($"{scope.Of(operand)}::text COLLATE \"C\"", DataType.Text);
        }
        else if (key.IsAbsolute)
        {
            // The least integer has no opposite in its own type.
            (sql, type) = type.Kind is FieldType.Integer ? ($"abs({sql}::numeric)", DataType.Numeric) : ($"abs({sql})", type);
        }
        else if (key.Collation is { } collation && collation != operand.Collation)
        {
            // citext compares under the database's collation, whichever is named.
            (sql, type) = type.HasOwnOperators ? ($"{sql}::text", DataType.Text) : (sql, type);
            sql += $" COLLATE {SqlNames.Of(collation)}";
        }

        return new(sql, type, operand.IsNullable, key.Descending, key.NullsFirst)
        {
            Column = operand is FieldOperand { Field.Column: var column } && sql == scope.Of(operand) ? column : null,
        };
    }
}
