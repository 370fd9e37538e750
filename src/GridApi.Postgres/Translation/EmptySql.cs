using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>What it is for each type to hold nothing.</summary>
internal static class EmptySql
{
    // What JavaScript's trim() removes. As a pattern it holds in any database encoding and locale.
    private const string Blank =
        @"E'^[\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff]*$'";

    public static string Translate(EmptyPredicate test, SqlScope scope)
    {
        var operand = test.Operand;
        return operand.Type.Kind switch
        {
            FieldType.Array => $"cardinality({scope.Of(operand)}) = 0",
            FieldType.Range => $"isempty({scope.Of(operand)})",
            FieldType.Binary => $"octet_length({scope.Of(operand)}) = 0",
            FieldType.Json => Json(scope.Comparable(operand), test.OrWhiteSpace),
            _ when test.OrWhiteSpace => $"{TextSql.Exact(operand, scope)} ~ {Blank}",
            _ => $"{TextSql.Exact(operand, scope)} = ''",
        };
    }

    private static string Json(string cell, bool orWhiteSpace)
    {
        var empty = $$"""{{cell}} IN ('null', '""', '[]')""";
        return orWhiteSpace ? $"({empty} OR {cell} #>> '{{}}' ~ {Blank})" : empty;
    }
}
