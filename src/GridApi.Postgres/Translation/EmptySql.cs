using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the predicate "is empty" as SQL, by the operand's type.</summary>
internal static class EmptySql
{
    // The characters that JavaScript's trim() removes. As a pattern of escapes it is valid in any database encoding and locale.
    private const string Blank =
        @"E'^[\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff]*$'";

    public static string Translate(EmptyPredicate predicate, SqlScope scope)
    {
        var operand = predicate.Operand;
        return operand.Type.Kind switch
        {
            FieldType.Array => $"cardinality({scope.Of(operand)}) = 0",
            FieldType.Range => $"isempty({scope.Of(operand)})",
            FieldType.Binary => $"octet_length({scope.Of(operand)}) = 0",
            FieldType.Json => Json(scope.Comparable(operand), predicate.OrWhiteSpace),
            _ when predicate.OrWhiteSpace => $"{TextSql.Exact(operand, scope)} ~ {Blank}",
            _ => $"{TextSql.Exact(operand, scope)} = ''",
        };
    }

    private static string Json(string cell, bool orWhiteSpace)
    {
        var empty = $$"""{{cell}} IN ('null', '""', '[]')""";
        return orWhiteSpace ? $"({empty} OR {cell} #>> '{{}}' ~ {Blank})" : empty;
    }
}
