using System.Buffers;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>
/// The scanner of the text form. Each Take method consumes a token and the white space after it, or consumes nothing, so the position
/// is always at a character that is not white space, or at the end.
/// </summary>
internal sealed partial class TextScanner(ReadOnlyMemory<char> text, InputPath path, Limits limits)
{
    // An error quotes fewer characters than this, so there is no need to copy more of the text.
    private const int MaxQuotedLength = 200;

    private static readonly SearchValues<char> QuotesAndBrackets = SearchValues.Create("'\"`‘’‚“”„()[]{}");

    private JsonSizeGuard? guard;

    public int Position { get; set; } = text.Length - text.Span.TrimStart().Length;

    /// <summary>Counts the values of all lists in the text against the limit <c>listValues</c>.</summary>
    public ListValueCounter ListValues { get; } = new(limits);

    /// <summary>Counts the bracketed values that are not lists, such as bounds. They get extra room: one pair for each condition.</summary>
    public ListValueCounter OtherValues { get; } = new(limits, slack: 2L * limits.Nodes);

    public InputPath Here => path.AtCharacter(Position + 1);

    public bool IsAtEnd => Position == text.Length;

    public char Next => IsAtEnd ? '\0' : Rest[0];

    public bool IsAtQuote => ClosersOf(Next) is not null;

    private ReadOnlySpan<char> Rest => text.Span[Position..];

    public static bool IsBareName(string name) => Word().Match(name) is { Success: true } word && word.Length == name.Length;

    public bool Take(char symbol) => Next == symbol && Advance(1);

    /// <summary>Takes a match of the pattern, which must start with <c>\G</c>.</summary>
    public string? Take(Regex pattern) => TakeSpan(pattern) is { IsEmpty: false } taken ? taken.ToString() : null;

    public string? TakeWord() => Take(Word());

    /// <summary>Takes all of the words, in either letter case, or none.</summary>
    public bool TakeWords(params ReadOnlySpan<string> words)
    {
        var start = Position;
        foreach (var word in words)
        {
            if (!TakeSpan(Word()).Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                Position = start;
                return false;
            }
        }

        return true;
    }

    public string? TakeQuoted()
    {
        if (ClosersOf(Next) is not { } closers)
        {
            return null;
        }

        var rest = Rest;
        for (var at = 1; rest[at..].IndexOfAny(closers) is >= 0 and var skipped; at += 2)
        {
            at += skipped;
            if (at + 1 == rest.Length || rest[at + 1] != rest[at])
            {
                Advance(at + 1);
                return closers.Aggregate(
                    rest[1..at].ToString(), (content, closer) => content.Replace(new(closer, 2), new(closer, 1), StringComparison.Ordinal));
            }
        }

        throw RequestException.Invalid(
            Here, $"This quote is never closed. End it with {closers[0]}, and double any {closers[0]} inside it.");
    }

    /// <summary>Counts the commas outside quotes before the next bracket, and stops once there are more than the maximum.</summary>
    public long CountCommas(long max)
    {
        var commas = 0L;
        for (var rest = Rest; commas <= max;)
        {
            var end = rest.IndexOfAny(QuotesAndBrackets);
            commas += (end < 0 ? rest : rest[..end]).Count(',');
            if (end < 0 || ClosersOf(rest[end]) is not { } closers)
            {
                break;
            }

            var quoted = rest[(end + 1)..].IndexOfAny(closers);
            if (quoted < 0)
            {
                break;
            }

            // A doubled quote counts as the end of one text and the start of another.
            rest = rest[(end + quoted + 2)..];
        }

        return commas;
    }

    /// <summary>
    /// Takes a JSON object, if one is next. With <paramref name="countsWithEarlier"/>, which is for conditions and areas, its size
    /// counts together with those before it. Any other value is counted by itself.
    /// </summary>
    public InputValue? TakeJsonObject(bool countsWithEarlier)
    {
        if (Next != '{')
        {
            return null;
        }

        var depth = 0;
        var isInString = false;
        var rest = Rest;
        for (var at = 0; at < rest.Length && rest[at..].IndexOfAny("{}\"\\") is >= 0 and var skipped;)
        {
            at += skipped;
            isInString ^= rest[at] == '"';
            depth += isInString ? 0 : rest[at] switch { '{' => 1, '}' => -1, _ => 0 };
            at += isInString && rest[at] == '\\' ? 2 : 1;
            if (depth == 0)
            {
                var sizeGuard = countsWithEarlier ? (guard ??= JsonSizeGuard.OfFilter(limits)).NextObject() : JsonSizeGuard.OfValue(limits);
                var json = JsonInput.Parse(rest[..at], Here, limits, sizeGuard);
                Advance(at);
                return json;
            }
        }

        throw RequestException.Invalid(Here, "This JSON object is never closed. End it with }.");
    }

    public RequestException Expected(string what)
    {
        var found = IsAtEnd ? "the text ends" : $"got {ErrorText.Quote(Rest[..Math.Min(Rest.Length, MaxQuotedLength)].ToString())}";
        return RequestException.Invalid(Here, $"Expected {what}, but {found}.");
    }

    // Word processors may curl a quote either way, so both curly quotes close a text. A straight quote inside it is an apostrophe.
    private static string? ClosersOf(char quote) => quote switch
    {
        '\'' => "'",
        '"' => "\"",
        '`' => "`",
        '‘' or '’' or '‚' => "’‘",
        '“' or '”' or '„' => "”“",
        _ => null,
    };

    private ReadOnlySpan<char> TakeSpan(Regex pattern)
    {
        var rest = Rest;
        var matches = pattern.EnumerateMatches(rest);
        return matches.MoveNext() && Advance(matches.Current.Length) ? rest[..matches.Current.Length] : [];
    }

    private bool Advance(int length)
    {
        Position = text.Length - Rest[length..].TrimStart().Length;
        return true;
    }

    [GeneratedRegex(@"\G[\p{L}_][\w$]*(?>\.[\w$]+)*")]
    private static partial Regex Word();
}
