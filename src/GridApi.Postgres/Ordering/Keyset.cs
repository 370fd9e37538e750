using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Ordering;

/// <summary>
/// Keyset pagination: the predicates for the rows after a position. They are split into runs that follow one another in the order, since
/// each run is one range of an index and their OR is not. In each run the first term is always null or never.
/// </summary>
internal static class Keyset
{
    public static List<string> RunsAfter(IReadOnlyList<OrderTerm> terms, RowPosition position, SqlParameters parameters)
    {
        var values = terms
            .Zip(position.Values, (term, text) => text is null ? null : parameters.Add(text, SqlNames.Of(term.Type), position.Origin))
            .ToList();
        var runs = new List<string>();
        var tied = "";
        for (int first = 0, end; first < terms.Count; first = end)
        {
            for (end = first + 1; end < terms.Count && values[first] is not null && values[end] is not null; end++)
            {
                if (!JoinsRowComparison(terms[first], terms[end]))
                {
                    break;
                }
            }

            // Rows that tie on more terms are nearer.
            var term = terms[first];
            if (term.IsNullable && term.NullsFirst == values[first] is null)
            {
                runs.Insert(0, tied + ScalarSql.IsNull(term.Sql, term.Type, negated: term.NullsFirst));
            }

            if (values[first] is not null)
            {
                runs.Insert(0, tied + Beyond([.. terms.Take(first..end)], values[first..end]));
            }

            tied += string.Concat(terms.Take(first..end).Zip(values[first..end], (tiedTerm, value) => Equal(tiedTerm, value) + " AND "));
        }

        return runs.Count > 0 ? runs : ["FALSE"];
    }

    /// <summary>
    /// The predicate for the rows at or after the one that a subquery gives, or null if one row comparison cannot express it.
    /// </summary>
    public static string? From(IReadOnlyList<OrderTerm> terms, string subquery) =>
        terms.All(term => !term.IsNullable && JoinsRowComparison(terms[0], term))
            ? $"({string.Join(", ", terms.Select(term => term.Sql))}) {(terms[0].Descending ? "<=" : ">=")} ({subquery})"
            : null;

    // A row comparison drops a row with a null part, which is right only where nulls come first. It takes one direction, and
    // finds each part's operator on the search path.
    private static bool JoinsRowComparison(OrderTerm first, OrderTerm later) =>
        later.Descending == first.Descending && (!later.IsNullable || later.NullsFirst) && IsPlain(first.Type) && IsPlain(later.Type);

    private static bool IsPlain(DataType type) => type.IsOnSearchPath || !type.HasOwnOperators;

    private static string Beyond(List<OrderTerm> terms, List<string?> values)
    {
        var symbol = terms[0].Descending ? "<" : ">";
        return terms is [var only]
            ? $"{only.Sql} {SqlNames.Operator(only.Type, symbol)} {values[0]}"
            : $"({string.Join(", ", terms.Select(term => term.Sql))}) {symbol} ({string.Join(", ", values)})";
    }

    private static string Equal(OrderTerm term, string? value) =>
        value is null ? ScalarSql.IsNull(term.Sql, term.Type) : $"{term.Sql} {SqlNames.Operator(term.Type, "=")} {value}";
}
