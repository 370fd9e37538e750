using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Clients.DataTables;

/// <summary>
/// Translates DataTables' search texts. A text is split at spaces, and each word must occur in some searched cell, ignoring case and
/// accents. Double quotes keep a phrase together, and <c>!</c> before a word or a phrase excludes the rows that have it. One instance
/// serves one request, and counts the words of all of its searches.
/// </summary>
internal sealed partial class SmartSearch(Limits limits)
{
    public static readonly ClientText TextRules = new(IgnoreCase: true, IgnoreAccents: true);

    // DataTables ignores an exclusion of one character, but measures it after putting a backslash before each of these.
    private const string Escaped = @"/.*+?|()[]{}\$^-";

    private int wordCount;

    /// <summary>The filter for a search text, or null for one without words.</summary>
    /// <param name="text">The text as it was sent.</param>
    /// <param name="contains">Gives the filter for the rows that have a word.</param>
    public Filter? Read(InputValue text, Func<InputValue, Filter> contains)
    {
        if (text.IsBlank())
        {
            return null;
        }

        var searchText = text.AsScalarText();
        var conditions = new List<Filter?>();
        foreach (var piece in Piece().EnumerateMatches(searchText))
        {
            // Each word becomes a leaf for every column, so too many words are rejected before that work.
            if (++wordCount > limits.Nodes)
            {
                throw RequestException.Limit(text.Path, CountLimit.Nodes.Of("search words").TooMany(limits));
            }

            conditions.Add(ReadPiece(searchText.Substring(piece.Index, piece.Length), text.Path, contains));
        }

        return ClientColumn.Join(text.Path, Junction.And, conditions);
    }

    private static Filter? ReadPiece(string piece, InputPath path, Func<InputValue, Filter> contains)
    {
        if (piece is not ['!', .. var rest])
        {
            var word = Unquote(piece).Replace("\"", "", StringComparison.Ordinal);
            return word is "" ? null : ClientColumn.AsOneCondition(contains(InputValue.Of(word, path)));
        }

        var excluded = Unquote(rest);
        var isTooShort = TextFolding.Unaccent(excluded, isDialect: true) switch
        {
            [] => true,
            [var only] => !Escaped.Contains(only, StringComparison.Ordinal),
            _ => false,
        };
        return isTooShort ? null : ClientColumn.AsOneCondition(new NotFilter(path, contains(InputValue.Of(excluded, path))));
    }

    private static string Unquote(string piece) => piece is ['"', .., '"'] or ['“', .., '”'] ? piece[1..^1] : piece;

    [GeneratedRegex("""!?["“][^"”]+["”]|[^ ]+""")]
    private static partial Regex Piece();
}
