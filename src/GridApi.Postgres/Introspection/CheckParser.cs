using System.Globalization;
using System.Text.RegularExpressions;

namespace GridApi.Postgres.Introspection;

/// <summary>Recognizes the checks on one column that list its values or limit its length, in the text that PostgreSQL prints.</summary>
/// <remarks>
/// The expression is reduced to a skeleton: each constant becomes <c>#</c> and each name <c>c</c>, and spaces, parentheses and harmless
/// casts go. A check counts only if its whole skeleton has a known form, so anything else in it leaves it unrecognized.
/// </remarks>
internal static partial class CheckParser
{
    /// <summary>The values of <c>x IN (…)</c> or <c>x = … OR x = …</c>; empty for any other check.</summary>
    public static List<string> Choices(string expression)
    {
        var (skeleton, constants) = Reduce(expression);
        return ChoiceForm().IsMatch(skeleton) ? [.. constants.Distinct()] : [];
    }

    /// <summary>The limit of <c>char_length(x) &lt;= n</c>; null for any other check.</summary>
    public static int? MaxLength(string expression)
    {
        var (skeleton, constants) = Reduce(expression);
        if (skeleton is not ("Lc<=#" or "Lc<#") || !int.TryParse(constants[0], CultureInfo.InvariantCulture, out var limit))
        {
            return null;
        }

        return skeleton is "Lc<#" ? limit - 1 : limit;
    }

    private static (string Skeleton, List<string> Constants) Reduce(string expression)
    {
        var constants = new List<string>();
        var skeleton = Token().Replace(expression, token =>
        {
            if (token.Groups["constant"] is { Success: true } constant)
            {
                constants.Add(constant.Value.Replace("''", "'", StringComparison.Ordinal));
                return "#";
            }

            if (token.Groups["length"].Success)
            {
                return "L";
            }

            return token.Groups["name"].Success ? "c" : "";
        });
        return (skeleton, constants);
    }

    [GeneratedRegex("""
        '(?<constant>(?:[^']|'')*)' | (?<constant>\d+)
        | ::(?:text|character\ varying|bpchar|smallint|integer|bigint)\b(?:\[\])?
        | (?<length>(?:char_|character_)?length\()
        | (?<name>"(?:[^"]|"")*" | [a-z_][a-z0-9_]* | VALUE)
        | [\s()]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();

    [GeneratedRegex(@"\A(?:(?:c=\#|c=ANYARRAY\[\#(?:,\#)*\]|cISNULL)(?:OR(?!\z)|\z))+\z")]
    private static partial Regex ChoiceForm();
}
