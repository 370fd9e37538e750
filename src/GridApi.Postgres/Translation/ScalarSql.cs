using System.Diagnostics;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the predicates that use a type's own comparison operators.</summary>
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
        if (comparison.Value is Literal value && ShardSql.IsPastDistributionColumn(operand, value, scope))
        {
            return ConditionTranslator.Translate(ShardSql.ConstantResult(comparison, value), scope, negated);
        }

        var type = SqlScope.ComparedAs(operand.Type);
        var left = scope.Comparable(operand);
        var right = scope.Of(comparison.Value);
        var other = (comparison.Value as FieldValue)?.Operand;
        if (other is { Type.Kind: FieldType.Text })
        {
            // Columns of different text types or collations compare as the first does.
            right = other.Type.Name == type.Name ? right : $"{right}::text::{SqlNames.Of(type)}";
            right += operand.Collation is { } collation && collation != other.Collation ? $" COLLATE {SqlNames.Of(collation)}" : "";
        }

        // Only an ordered type is sure to have the opposite operator.
        if (negated && (other is not null || !type.IsOrdered))
        {
            return $"({left} {SqlNames.Operator(type, Symbol(comparison.Op))} {right}) IS NOT TRUE";
        }

        var predicate = $"{left} {SqlNames.Operator(type, Symbol(comparison.Op, negated))} {right}";
        return negated && operand.IsNullable ? $"({predicate} OR {IsNull(scope.Of(operand), operand.Type)})" : predicate;
    }

    public static string InList(ListPredicate predicate, SqlScope scope)
    {
        var values = predicate.Values.Where(value => !ShardSql.IsPastDistributionColumn(predicate.Operand, value, scope)).ToList();
        if (values.Count == 0)
        {
            return "FALSE";
        }

        // With one value, a plain equality lets an index give the order of its later columns.
        var cell = scope.Comparable(predicate.Operand);
        var type = predicate.Values[0].Type;
        var equals = SqlNames.Operator(type, "=");
        return values is [var only]
            ? $"{cell} {equals} {scope.Of(only)}"
            : $"{cell} {equals} ANY({scope.ListOf(values, type)})";
    }

    public static string InTuples(TupleListPredicate predicate, SqlScope scope)
    {
        var types = predicate.Tuples[0].Select(part => part.Type).ToList();
        var lists = types.Select((type, part) => scope.ListOf([.. predicate.Tuples.Select(tuple => tuple[part])], type));
        var names = types.Select((_, part) => $"p{part}");
        var equal = types.Select((type, part) =>
            $"{scope.Comparable(predicate.Operands[part])} {SqlNames.Operator(type, "=")} listed.p{part}");
        return $"EXISTS (SELECT FROM unnest({string.Join(", ", lists)}) AS listed({string.Join(", ", names)}) " +
            $"WHERE {string.Join(" AND ", equal)})";
    }

    /// <summary>A cell is in some period when more periods have begun than have ended by then. Each count is a binary search.</summary>
    public static string InPeriods(PeriodsPredicate predicate, SqlScope scope)
    {
        string CountReached(Func<Period, Literal> end) =>
            $"width_bucket({scope.Of(predicate.Operand)}, " +
            $"ARRAY(SELECT unnest({scope.ListOf([.. predicate.Periods.Select(end)], predicate.Operand.Type)}) ORDER BY 1))";

        return $"{CountReached(period => period.From)} > {CountReached(period => period.To)}";
    }
}
