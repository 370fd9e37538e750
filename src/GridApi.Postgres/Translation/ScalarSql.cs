using System.Diagnostics;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Tests that use a type's own comparison.</summary>
internal static class ScalarSql
{
    // IS NULL looks inside a composite value, and is true of one whose parts are all null.
    public static string IsNull(string sql, DataType type, bool negated = false) =>
        type is { Kind: FieldType.Other, Conversion: null }
            ? $"{sql} IS {(negated ? "" : "NOT ")}DISTINCT FROM NULL"
            : $"{sql} IS {(negated ? "NOT " : "")}NULL";

    public static string Symbol(Op op, bool negated = false) => op switch
    {
        Op.Eq => negated ? "<>" : "=",
        Op.Lt => negated ? ">=" : "<",
        Op.Le => negated ? ">" : "<=",
        Op.Gt => negated ? "<=" : ">",
        Op.Ge => negated ? "<" : ">=",
        _ => throw new UnreachableException(),
    };

    public static string Compare(Comparison comparison, SqlScope scope, bool negated)
    {
        var operand = comparison.Operand;
        var type = SqlScope.ComparedAs(operand.Type);
        var (left, right) = (scope.Comparable(operand), scope.Of(comparison.Value));
        var other = (comparison.Value as FieldValue)?.Operand;
        if (other is { Type.Kind: FieldType.Text })
        {
            // Columns of different text types or collations compare as the first does.
            right = other.Type.Name == type.Name ? right : $"{right}::text::{SqlNames.Of(type)}";
            right += operand.Collation is { } own && own != other.Collation ? $" COLLATE {SqlNames.Of(own)}" : "";
        }

        // Only an ordered type is sure to have the opposite operator.
        if (negated && (other is not null || !type.IsOrdered))
        {
            return $"({left} {SqlNames.Operator(type, Symbol(comparison.Op))} {right}) IS NOT TRUE";
        }

        var test = $"{left} {SqlNames.Operator(type, Symbol(comparison.Op, negated))} {right}";
        return negated && operand.IsNullable ? $"({test} OR {IsNull(scope.Of(operand), operand.Type)})" : test;
    }

    public static string InList(ListPredicate test, SqlScope scope)
    {
        // With one value, a plain equality lets an index give the order of its later columns.
        var (cell, type) = (scope.Comparable(test.Operand), test.Values[0].Type);
        var equals = SqlNames.Operator(type, "=");
        return test.Values is [var only] ? $"{cell} {equals} {scope.Of(only)}" : $"{cell} {equals} ANY({scope.ListOf(test.Values, type)})";
    }

    public static string InTuples(TupleListPredicate test, SqlScope scope)
    {
        var types = test.Tuples[0].Select(part => part.Type).ToList();
        var lists = types.Select((type, part) => scope.ListOf([.. test.Tuples.Select(tuple => tuple[part])], type));
        var names = types.Select((_, part) => $"p{part}");
        var equal = types.Select((type, part) => $"{scope.Comparable(test.Operands[part])} {SqlNames.Operator(type, "=")} listed.p{part}");
        return $"EXISTS (SELECT FROM unnest({string.Join(", ", lists)}) AS listed({string.Join(", ", names)}) " +
            $"WHERE {string.Join(" AND ", equal)})";
    }

    /// <summary>A cell is in some period when more of them have begun than have ended. Each count is a binary search.</summary>
    public static string InPeriods(PeriodsPredicate test, SqlScope scope)
    {
        string Passed(Func<Period, Literal> end) =>
            $"width_bucket({scope.Of(test.Operand)}, " +
            $"ARRAY(SELECT unnest({scope.ListOf([.. test.Periods.Select(end)], test.Operand.Type)}) ORDER BY 1))";

        return $"{Passed(period => period.From)} > {Passed(period => period.To)}";
    }
}
