using System.Text;
using System.Text.Json;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Takes the characters that the database's encoding lacks out of a test, since PostgreSQL refuses a parameter that has one.
/// Where case or accents are ignored, another spelling may stand in. Otherwise no cell equals or contains such a value.
/// </summary>
internal static class EncodableText
{
    public static Condition Restrict(Condition test, TextSupport support) => support.Charset is not { IsComplete: true } charset ? test
        : test switch
        {
            TextPredicate { Value: Literal text } match => Encode(text, match.Rules, charset) is { } formatted
                ? match with { Value = formatted }
                : Condition.False,
            Comparison { Value: Literal value } comparison => Restrict(comparison, value, charset),
            ListPredicate list => EncodeAll(list.Values, ForEquality(list.Rules), charset) is [_, ..] values
                ? list with { Values = values }
                : Condition.False,
            ArrayPredicate array => EncodeAll(array.Values, default, charset) is var values && array.NeedsAll
                && values.Count < array.Values.Count
                ? Condition.False
                : array with { Values = values },
            TupleListPredicate list => list.Tuples.Where(tuple => tuple.All(part => IsEncodable(part, charset))).ToList() is [_, ..] tuples
                ? list with { Tuples = tuples }
                : Condition.False,
            _ => test,
        };

    private static Condition Restrict(Comparison comparison, Literal value, DatabaseCharset charset)
    {
        if (Encode(value, comparison.Op is Op.Eq ? ForEquality(comparison.Rules) : comparison.Rules, charset) is { } formatted)
        {
            return comparison with { Value = formatted };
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

    // A dialect's equality without case and accents also takes Ł for L.
    private static TextRules ForEquality(TextRules rules) => rules is { IgnoreCase: true, IgnoreAccents: true } ? new(true, true) : rules;

    private static List<Literal> EncodeAll(IEnumerable<Literal> values, TextRules rules, DatabaseCharset charset) =>
        [.. values.Select(value => Encode(value, rules, charset)).OfType<Literal>()];

    /// <summary>Null where the database can hold no text that the rules take for this one.</summary>
    private static Literal? Encode(Literal value, TextRules rules, DatabaseCharset charset)
    {
        var text = rules.IgnoreAccents ? TextFolding.Unaccent(value.Text, rules.IsDialect) : value.Text;
        if (rules.IgnoreCase is true)
        {
            text = string.Concat(text.EnumerateRunes()
                .Select(letter => charset.Has(letter) ? letter : TextFolding.CasesOf(letter).FirstOrDefault(charset.Has, letter)));
        }

        var formatted = value with { Text = text };
        return IsEncodable(formatted, charset) ? formatted : null;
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
