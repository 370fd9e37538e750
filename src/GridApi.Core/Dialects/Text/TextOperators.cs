using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>Reads and formats operators: a symbol, a two-letter code, or a canonical name whose words may be spaced.</summary>
internal static partial class TextOperators
{
    private const int MaxWords = 3;

    private static readonly (string Alias, Op Op)[] Symbols =
    [
        ("=", Op.Eq), ("<>", Op.Ne), ("<", Op.Lt), ("<=", Op.Le), (">", Op.Gt), (">=", Op.Ge),
        ("==", Op.Eq), ("!=", Op.Ne), ("≠", Op.Ne), ("≤", Op.Le), ("≥", Op.Ge), ("BT", Op.Between),
    ];

    // The condition editor's codes, which are case-sensitive comparisons as they are in that format.
    private static readonly (string Alias, Op Op)[] Codes = [("SW", Op.StartsWith), ("EW", Op.EndsWith), ("CP", Op.Like)];

    /// <summary>Takes the longest run of words that names an operator.</summary>
    public static (Op Op, bool? IgnoreCase)? Take(TextScanner text)
    {
        if (text.Take(Symbol()) is { } symbol)
        {
            return Find(symbol);
        }

        var words = "";
        var end = text.Position;
        (Op, bool?)? found = null;
        for (var count = 0; count < MaxWords && text.TakeWord() is { } word; count++)
        {
            words += word.Replace("_", "", StringComparison.Ordinal);
            if (Find(words) is { } op)
            {
                found = op;
                end = text.Position;
            }
        }

        text.Position = end;
        return found;
    }

    /// <summary>Takes one of the application's operators, unless a built-in one matches more words.</summary>
    public static CustomOperator? TakeCustom(TextScanner text, IReadOnlyList<CustomOperator> customs)
    {
        if (customs.Count == 0)
        {
            return null;
        }

        var start = text.Position;
        Take(text);
        var end = text.Position;
        text.Position = start;
        CustomOperator? found = null;
        var words = "";
        while (customs.Any(candidate => candidate.Name.StartsWith(words, StringComparison.OrdinalIgnoreCase))
            && text.TakeWord() is { } word)
        {
            words += word.Replace("_", "", StringComparison.Ordinal);
            if (text.Position >= end && customs.FirstOrDefault(candidate => InputValue.SameName(words, candidate.Name)) is { } custom)
            {
                found = custom;
                end = text.Position;
            }
        }

        text.Position = found is null ? start : end;
        return found;
    }

    public static bool IsBuiltIn(string name) => Find(name) is not null;

    public static RequestException Unknown(TextScanner text, IEnumerable<CustomOperator> customs)
    {
        var path = text.Here;
        var known = Enum.GetValues<Op>().Select(op => Format(op, null)).Concat(Codes.Select(code => code.Alias)).Append("BT")
            .Concat(customs.Select(custom => InWords(custom.Name)));
        return text.TakeWord() is { } word
            ? RequestException.UnknownOperator(path, word, known)
            : text.Expected("an operator, such as = or CONTAINS");
    }

    public static string Format(Op op, bool? ignoreCase) =>
        (ignoreCase is false ? Array.Find(Codes, code => code.Op == op).Alias : null)
        ?? (op is Op.Between ? null : Array.Find(Symbols, symbol => symbol.Op == op).Alias)
        ?? InWords(op.Name());

    public static string InWords(string name) => WordStart().Replace(name, " ").ToUpperInvariant().Trim();

    public static bool HasCode(Op op) => Array.Exists(Codes, code => code.Op == op);

    private static (Op Op, bool? IgnoreCase)? Find(string name)
    {
        if (Array.Find(Codes, code => InputValue.SameName(name, code.Alias)) is { Alias: not null } coded)
        {
            return (coded.Op, false);
        }

        if (Array.Find(Symbols, symbol => InputValue.SameName(name, symbol.Alias)) is { Alias: not null } plain)
        {
            return (plain.Op, null);
        }

        return Operators.Find(name) is { } op ? (op, null) : null;
    }

    [GeneratedRegex(@"\G(<>|[<>=!]=|[<>=≠≤≥])")]
    private static partial Regex Symbol();

    [GeneratedRegex("(?=[A-Z])")]
    private static partial Regex WordStart();
}
