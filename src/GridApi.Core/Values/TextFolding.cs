using System.Text;
using System.Text.RegularExpressions;

namespace GridApi.Core.Values;

/// <summary>
/// What it means to ignore case or accents, in any language. Case folds one character at a time, so a part of a text folds as it does
/// in the whole. Accents are the combining marks of a decomposed text, and the strokes and ligatures that Unicode does not decompose.
/// </summary>
internal static partial class TextFolding
{
    /// <summary>The combining marks that browser grids remove, as a class that .NET and PostgreSQL read alike.</summary>
    public const string CommonMarks = @"[\u0300-\u036f]";

    /// <summary>The common marks, and the vowel points of Hebrew and Arabic.</summary>
    public const string AllMarks = @"[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u064b-\u065f\u0670]";

    // No later plane of Unicode has letter case.
    private const int CasedCodePoints = 0x20000;

    /// <summary>The letters whose lower case depends on the language or on the place in a word.</summary>
    public static readonly IReadOnlyList<(string From, string To)> SpecialCases = [("İ", "i"), ("ı", "i"), ("ς", "σ")];

    /// <summary>The letters that do not decompose, and their plain spellings.</summary>
    public static readonly IReadOnlyList<(string From, string To)> PlainLetters =
    [
        ("Ł", "L"), ("ł", "l"), ("Ŀ", "L"), ("ŀ", "l"), ("Ø", "O"), ("ø", "o"), ("Đ", "D"), ("đ", "d"), ("Ð", "D"), ("ð", "d"),
        ("Ħ", "H"), ("ħ", "h"), ("Ŧ", "T"), ("ŧ", "t"), ("ı", "i"),
        ("Æ", "AE"), ("æ", "ae"), ("Œ", "OE"), ("œ", "oe"), ("Ĳ", "IJ"), ("ĳ", "ij"), ("Þ", "TH"), ("þ", "th"), ("ẞ", "SS"), ("ß", "ss"),
    ];

    private static readonly Lazy<ILookup<Rune, Rune>> OtherCases = new(() => Enumerable.Range(0, CasedCodePoints)
        .Where(Rune.IsValid)
        .Select(code => new Rune(code))
        .Where(letter => FoldCase(letter) != letter)
        .ToLookup(FoldCase));

    /// <summary>The text as the canonical operators compare it when they ignore case.</summary>
    public static string FoldCase(string text) => string.Concat(text.EnumerateRunes().Select(FoldCase));

    /// <summary>The characters that differ from this one in case alone, itself included.</summary>
    public static IEnumerable<Rune> CasesOf(Rune letter) => OtherCases.Value[FoldCase(letter)].Prepend(FoldCase(letter));

    /// <summary>The text without accents. A client's dialect removes only the <see cref="CommonMarks"/>.</summary>
    public static string Unaccent(string text, bool isDialect = false)
    {
        var marks = isDialect ? CommonMark() : AnyMark();

        // string.Normalize throws on U+FFFE.
        var parts = text.Split('\uFFFE').Select(part => marks.Replace(part.Normalize(NormalizationForm.FormD), "").Normalize());
        var bare = string.Join('\uFFFE', parts);
        return isDialect
            ? bare
            : PlainLetters.Aggregate(bare, (result, letter) => result.Replace(letter.From, letter.To, StringComparison.Ordinal));
    }

    private static Rune FoldCase(Rune letter) => letter.Value switch
    {
        'İ' or 'ı' => new('i'),
        'ς' => new('σ'),
        _ => Rune.ToLowerInvariant(letter),
    };

    [GeneratedRegex(CommonMarks)]
    private static partial Regex CommonMark();

    [GeneratedRegex(AllMarks)]
    private static partial Regex AnyMark();
}
