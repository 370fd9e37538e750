using System.Text;
using GridApi.Core.Filters;
using GridApi.Core.Values;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes a text predicate as a regular expression listing the cases of each letter, as in <c>[σΣς]</c>. ILIKE lowers both sides by the
/// collation, which keeps ς apart from σ and ı from I. Folding the cell instead would lose the column's trigram index, which does serve
/// a regular expression.
/// </summary>
internal static class IgnoreCasePattern
{
    /// <summary>Whether ILIKE could miss a match: the text has an i, or a letter with case beyond ASCII.</summary>
    public static bool IsNeeded(string text) =>
        text.EnumerateRunes().Any(letter => letter.IsAscii ? letter.Value is 'i' or 'I' : TextFolding.CasesOf(letter).Skip(1).Any());

    public static string Of(string text, Op op, TextSupport support)
    {
        var pattern = new StringBuilder(op is Op.Contains or Op.EndsWith ? "" : "^");
        foreach (var character in text.EnumerateRunes())
        {
            var cases = TextFolding.CasesOf(character).Where(letter => support.Has(letter.ToString())).ToList();
            pattern.Append(character.Value switch
            {
                '%' when op is Op.Like => ".*",
                '_' when op is Op.Like => ".",
                _ when cases.Count > 1 => $"[{string.Concat(cases)}]",
                _ when character.IsAscii && !Rune.IsLetterOrDigit(character) => $@"\{character}",
                _ => character.ToString(),
            });
        }

        return pattern.Append(op is Op.Contains or Op.StartsWith ? "" : "$").ToString();
    }
}
