using GridApi.Core.Grids.Conditions;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes <see cref="TextFolding"/> in SQL, with only the characters that the database can hold.</summary>
internal static class FoldSql
{
    public static string Case(string text, TextRules rules, TextSupport support)
    {
        if (rules.IgnoreCase is not true)
        {
            return text;
        }

        if (rules.FoldsLikeBrowser)
        {
            return $"lower({text})";
        }

        // ICU lowers İ to two characters, so İ is replaced before lower(). It lowers a final Σ to ς, so ς is replaced after it.
        var prepared = Replace(text, TextFolding.SpecialCases.Take(1), support);
        return Replace($"lower({prepared})", TextFolding.SpecialCases.Skip(1), support);
    }

    public static string Accents(string text, TextRules rules, TextSupport support)
    {
        if (!rules.IgnoreAccents)
        {
            return text;
        }

        // Only UTF-8 has normalize().
        if (support.Charset is { } charset)
        {
            var letters = charset.Characters.Order().Select(letter => letter.ToString())
                .Select(letter => (From: letter, To: TextFolding.Unaccent(letter, rules.FoldsLikeBrowser)));
            return Replace(text, letters.Where(letter => letter.From != letter.To), support);
        }

        // Composing again keeps a Hangul syllable one character, for _ and for the ends of a match.
        var marks = SqlNames.Text(rules.FoldsLikeBrowser ? TextFolding.CommonMarks : TextFolding.AllMarks);
        var bare = $"normalize(regexp_replace(normalize({text}, NFD), {marks}, '', 'g'), NFC)";
        return rules.FoldsLikeBrowser ? bare : Replace(bare, TextFolding.PlainLetters, support);
    }

    private static string Replace(string text, IEnumerable<(string From, string To)> letters, TextSupport support)
    {
        var encodable = letters.Where(letter => support.Has(letter.From + letter.To)).ToList();

        // translate() takes one character for another, and in SQL_ASCII one byte for another.
        var single = encodable.FindAll(letter => support.WorksOnCharacters && letter is { From.Length: 1, To.Length: 1 });
        if (single.Count > 0)
        {
            var from = SqlNames.Text(string.Concat(single.Select(letter => letter.From)));
            var to = SqlNames.Text(string.Concat(single.Select(letter => letter.To)));
            text = $"translate({text}, {from}, {to})";
        }

        return encodable.Except(single)
            .Aggregate(text, (sql, letter) => $"replace({sql}, {SqlNames.Text(letter.From)}, {SqlNames.Text(letter.To)})");
    }
}
