using System.Text;
using System.Text.Json;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Rewrites a predicate so that its values have no character that the database's encoding lacks, since PostgreSQL rejects such a
/// parameter. Where case or accents are ignored, an equivalent character may stand in. Otherwise no cell equals or contains the value.
/// </summary>
internal static class EncodableText
{
    public static Condition Restrict(Condition predicate, TextSupport support)
    {
        if (support.Charset is not { IsComplete: true } charset)
        {
            return predicate;
        }

        switch (predicate)
        {
            case TextPredicate { Value: Literal text } match:
                var encoded = Encode(text, match.Rules, charset);
                return encoded is null ? Condition.False : match with { Value = encoded };
            case TextSearchPredicate search:
                return IsEncodable(search.Query, charset) ? search : Condition.False;
            case Comparison { Value: Literal value } comparison:
                return Restrict(comparison, value, charset);
            case ListPredicate list:
                var values = EncodeAll(list.Values, ForEquality(list.Rules), charset);
                return values.Count == 0 ? Condition.False : list with { Values = values };
            case ArrayPredicate array:
                var elements = EncodeAll(array.Values, default, charset);
                var cannotMatch = array.NeedsAll && elements.Count < array.Values.Count;
                return cannotMatch ? Condition.False : array with { Values = elements };
            case TupleListPredicate list:
                var tuples = list.Tuples.Where(tuple => tuple.All(part => IsEncodable(part, charset))).ToList();
                return tuples.Count == 0 ? Condition.False : list with { Tuples = tuples };
            default:
                return predicate;
        }
    }

    private static Condition Restrict(Comparison comparison, Literal value, DatabaseCharset charset)
    {
        var rules = comparison.Op is Op.Eq ? ForEquality(comparison.Rules) : comparison.Rules;
        if (Encode(value, rules, charset) is { } encoded)
        {
            return comparison with { Value = encoded };
        }

        if (comparison.Op is Op.Eq)
        {
            return Condition.False;
        }

        var start = string.Concat(value.Text.EnumerateRunes().TakeWhile(charset.Has));
        return comparison.Operand.Type.Kind is FieldType.Text
            ? new UnencodableComparison(comparison with { Value = value with { Text = start } }, value.Text[start.Length..])
            : comparison;
    }

    // A browser's equality that ignores case and accents also treats Ł as L.
    private static TextRules ForEquality(TextRules rules) =>
        rules is { IgnoreCase: true, IgnoreAccents: true } ? TextRules.IgnoringCaseAndAccents : rules;

    private static List<Literal> EncodeAll(IEnumerable<Literal> values, TextRules rules, DatabaseCharset charset) =>
        [.. values.Select(value => Encode(value, rules, charset)).OfType<Literal>()];

    /// <summary>The value, or one that is equal under the rules, in characters that the database has. Null if there is none.</summary>
    private static Literal? Encode(Literal value, TextRules rules, DatabaseCharset charset)
    {
        var text = rules.IgnoreAccents ? TextFolding.Unaccent(value.Text, rules.FoldsLikeBrowser) : value.Text;
        if (rules.IgnoreCase is true)
        {
            text = string.Concat(text.EnumerateRunes()
                .Select(letter => charset.Has(letter) ? letter : TextFolding.CasesOf(letter).FirstOrDefault(charset.Has, letter)));
        }

        var encoded = value with { Text = text };
        return IsEncodable(encoded, charset) ? encoded : null;
    }

    private static bool IsEncodable(Literal value, DatabaseCharset charset)
    {
        if (value.Type.Kind is not FieldType.Json)
        {
            return !value.Text.EnumerateRunes().Any(charset.Lacks);
        }

        // PostgreSQL converts the escapes in JSON too.
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(value.Text), new() { MaxDepth = int.MaxValue });
        while (json.Read())
        {
            if (json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName
                && json.GetString()!.EnumerateRunes().Any(charset.Lacks))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>An order comparison with a text that the database cannot hold.</summary>
/// <param name="Start">The comparison with the text up to the first character that the encoding lacks.</param>
/// <param name="Rest">The text from that character on.</param>
internal sealed record UnencodableComparison(Comparison Start, string Rest) : Condition;
