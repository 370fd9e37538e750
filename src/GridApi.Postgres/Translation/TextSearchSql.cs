using GridApi.Core.Grids.Conditions;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes full-text search. The configuration is a constant, since an index on an expression serves only the same one.</summary>
internal static class TextSearchSql
{
    public static string Match(TextSearchPredicate predicate, SqlScope scope)
    {
        var match = $"{Document(predicate, scope)} @@ {Query(predicate, scope)}";

        // The empty text that stands for a null cell would match a query of negations.
        return predicate.Search.ReadsNullAsEmpty ? $"({match} AND {scope.Of(predicate.Operand)} IS NOT NULL)" : match;
    }

    public static string Rank(RankOperand rank, SqlScope scope)
    {
        var match = rank.Match;
        var encodable = string.Concat(match.Query.Text.EnumerateRunes()
            .Select(character => scope.Text.Charset?.Lacks(character) is true ? new(' ') : character));
        var query = Query(match with { Query = match.Query with { Text = encodable } }, scope);
        return $"ts_rank({Document(match, scope, readsNullAsEmpty: false)}, {query})";
    }

    /// <summary>The <c>tsvector</c> that is searched, which is what an index must hold.</summary>
    public static string Document(TextSearchPredicate predicate, SqlScope scope) =>
        Document(predicate, scope, predicate.Search.ReadsNullAsEmpty);

    private static string Document(TextSearchPredicate predicate, SqlScope scope, bool readsNullAsEmpty)
    {
        var operand = predicate.Operand;
        if (operand.Type.IsSearchVector)
        {
            return scope.Of(operand);
        }

        var text = scope.TextOf(operand);
        return $"to_tsvector({Config(predicate)}, {(readsNullAsEmpty ? $"coalesce({text}, '')" : text)})";
    }

    private static string Query(TextSearchPredicate predicate, SqlScope scope) =>
        $"websearch_to_tsquery({Config(predicate)}, {scope.Of(predicate.Query)})";

    private static string Config(TextSearchPredicate predicate) => $"{SqlNames.Text(predicate.Search.Config)}::regconfig";
}
