using System.Text;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>Walks over a filter's text. It always rests on a character that is not white space, or at the end.</summary>
internal sealed partial class TextScanner(string text, Place place, Limits limits)
{
    public int Position { get; set; } = text.Length - text.AsSpan().TrimStart().Length;

    public Place Here => place.AtCharacter(Position + 1);

    public bool IsAtEnd => Position == text.Length;

    public char Next => IsAtEnd ? '\0' : text[Position];

    public bool IsAtQuote => ClosersOf(Next) is not null;

    public static bool IsBareName(string name) => Word().Match(name) is { Success: true } word && word.Length == name.Length;

    public bool Take(char symbol) => Next == symbol && Advance(1);

    /// <summary>The pattern must start with <c>\G</c>.</summary>
    public Match? Take(Regex pattern) => pattern.Match(text, Position) is { Success: true } match && Advance(match.Length) ? match : null;

    public string? TakeWord() => Take(Word())?.Value;

    /// <summary>Takes all of the words, in either letter case, or none.</summary>
    public bool TakeWords(params ReadOnlySpan<string> words)
    {
        var start = Position;
        foreach (var word in words)
        {
            if (!word.Equals(TakeWord(), StringComparison.OrdinalIgnoreCase))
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

        var content = new StringBuilder();
        for (var at = Position + 1; at < text.Length; at++)
        {
            if (closers.Contains(text[at], StringComparison.Ordinal))
            {
                if (at + 1 == text.Length || text[at + 1] != text[at])
                {
                    Advance(at + 1 - Position);
                    return content.ToString();
                }

                at++;
            }

            content.Append(text[at]);
        }

        throw RequestException.Invalid(Here, $"This quote is never closed. End it with {closers[0]}, and double any {closers[0]} inside it.");
    }

    public Sent? TakeJsonObject()
    {
        if (Next != '{')
        {
            return null;
        }

        var (depth, isInString) = (0, false);
        for (var at = Position; at < text.Length; at += isInString && text[at] == '\\' ? 2 : 1)
        {
            isInString ^= text[at] == '"';
            depth += isInString ? 0 : text[at] switch { '{' => 1, '}' => -1, _ => 0 };
            if (depth == 0)
            {
                var json = JsonInput.Parse(text[Position..(at + 1)], Here, limits, Census.OfFilter(limits));
                Advance(at + 1 - Position);
                return json;
            }
        }

        throw RequestException.Invalid(Here, "This JSON object is never closed. End it with }.");
    }

    public RequestException Expected(string what) =>
        RequestException.Invalid(Here, $"Expected {what}, but {(IsAtEnd ? "the text ends" : $"got {Wording.Quote(text[Position..])}")}.");

    // A word processor curls either end either way, and a straight quote inside curly ones is an apostrophe.
    private static string? ClosersOf(char quote) => quote switch
    {
        '\'' => "'",
        '"' => "\"",
        '`' => "`",
        '‘' or '’' or '‚' => "’‘",
        '“' or '”' or '„' => "”“",
        _ => null,
    };

    private bool Advance(int length)
    {
        Position = text.Length - text.AsSpan(Position + length).TrimStart().Length;
        return true;
    }

    [GeneratedRegex(@"\G[\p{L}_][\w$]*(?>\.[\w$]+)*")]
    private static partial Regex Word();
}
