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

    /// <summary>
    /// The column's name if the term is a plain column, which an ordinary index can hold; null for any other expression.
    /// </summary>
    public string? Column { get; init; }

    public CellFormat Format => CellFormats.For(Type);

    /// <summary>Whether nulls sort where PostgreSQL puts them by default, which is where an ordinary index has them.</summary>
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

    public string OrderBy(string sql)
    {
        var direction = Descending ? " DESC" : "";
        var nulls = NullsFirst ? " NULLS FIRST" : " NULLS LAST";
        return sql + direction + (HasNaturalNulls ? "" : nulls);
    }

    public static OrderTerm Of(SortKey key, SqlScope scope)
    {
        var operand = key.Operand;
        var sql = scope.Comparable(operand);
        var type = SqlScope.ComparedAs(operand.Type);
        if (key.IsByText || !operand.Type.IsOrdered)
        {
            sql = $"{scope.Of(operand)}::text COLLATE \"C\"";
            type = DataType.Text;
        }
        else if (key.IsAbsolute)
        {
            // The absolute value of the minimum integer overflows its own type.
            if (type.Kind is FieldType.Integer)
            {
                sql = $"{sql}::numeric";
                type = DataType.Numeric;
            }

            sql = $"abs({sql})";
        }
        else if (key.Collation is { } collation && collation != operand.Collation)
        {
            // citext compares under the database's collation, whichever is named.
            if (type.HasOwnOperators)
            {
                sql = $"{sql}::text";
                type = DataType.Text;
            }

            sql += $" COLLATE {SqlNames.Of(collation)}";
        }

        return new(sql, type, operand.IsNullable, key.Descending, key.NullsFirst)
        {
            Column = operand is FieldOperand { Field.Column: var column } && sql == scope.Of(operand) ? column : null,
        };
    }
}
