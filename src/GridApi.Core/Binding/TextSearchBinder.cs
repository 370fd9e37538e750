using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds full-text search: the operator <c>matches</c>, and a sort by <c>rank</c>.</summary>
internal static partial class TextSearchBinder
{
    // PostgreSQL recurses once for each word of a query.
    private const int MaxCharacters = 1000;

    public static TextSearchPredicate Bind(LeafFilter leaf, FieldOperand operand, BindingScope scope)
    {
        if ((leaf.IgnoreCase ?? leaf.IgnoreAccents) is not null)
        {
            throw RequestException.Invalid(leaf.Path, "'matches' treats case and accents as its language does. Remove these options.");
        }

        if (scope.ReadValue(leaf.Value, operand, DataType.Text) is not Literal words)
        {
            throw leaf.Value.Invalid("'matches' takes the words to search for, and no field. Send a text.");
        }

        return Matching(operand, words.Text, words.Origin);
    }

    public static TextSearchPredicate Matching(FieldOperand operand, string query, InputPath path)
    {
        if (query.Length > MaxCharacters)
        {
            throw RequestException.Invalid(path, $"A full-text search has at most {MaxCharacters} characters. Shorten it.");
        }

        return new(operand, new(Negations().Replace(Accents.Compose(query), "-"), DataType.Text, path));
    }

    public static SortKey BindRank(SortItem item, Field field, string query)
    {
        var path = item.Field.Path;
        if (field.TextSearch is null)
        {
            throw RequestException.Invalid(path, $"The field {ErrorText.Quote(field.Name)} is no text or tsvector. Remove 'rank'.");
        }

        return new(new RankOperand(Matching(new(field), query, path)), item.Descending, item.NullsFirst ?? !item.Descending);
    }

    // Each dash before a word is a NOT, and PostgreSQL fails at more than 32 in a row, as in a pasted ruled line.
    [GeneratedRegex(@"-[-\s!&|()<]*-")]
    private static partial Regex Negations();
}
