using System.Text.RegularExpressions;
using GridApi.Core.Errors;

namespace GridApi.Core.Input.Normalizing;

/// <summary>Rewrites a number that has grouped digits or a decimal comma. A single point is always the decimal one, as in rows.</summary>
internal static partial class NumberNormalizer
{
    /// <summary>The value's text. A number is reduced to a sign, digits, a point and an exponent.</summary>
    public static string Normalize(InputValue input)
    {
        var text = input.AsScalarText();
        if (!input.IsString || IsPlain().IsMatch(text))
        {
            return text;
        }

        var signed = text.Trim().Replace('−', '-');
        if (Ambiguous().IsMatch(signed))
        {
            var grouped = signed.Replace(",", "", StringComparison.Ordinal);
            var fractional = signed.Replace(',', '.');
            throw input.Invalid(
                $"{ErrorText.Quote(signed)} is ambiguous: its comma could mark thousands or decimals. Write {grouped} or {fractional}.");
        }

        return Formatted().Match(signed) is { Success: true, Groups: var parts }
            ? string.Concat(
                parts["sign"].Value,
                string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit)),
                parts["fraction"].Success ? "." + parts["fraction"].Value : "",
                parts["power"].Value)
            : signed;
    }

    [GeneratedRegex(@"^[-+]?(?>[0-9]*)\.?(?>[0-9]*)(?:[eE][-+]?[0-9]+)?\z")]
    private static partial Regex IsPlain();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2},[0-9]{3}\z")]
    private static partial Regex Ambiguous();

    // A decimal comma, then groups of three, then India's groups of two.
    [GeneratedRegex(
        """
        ^(?<sign>[-+]?)
        ( (?<whole>(?>[0-9]+)),(?<fraction>(?>[0-9]+))
        | (?<whole>[1-9][0-9]{0,2}(?<mark>[,.'’\p{Zs}])[0-9]{3}(\k<mark>[0-9]{3}){0,100})((?!\k<mark>)[.,](?<fraction>(?>[0-9]+)))?
        | (?<whole>[1-9][0-9]?(,[0-9]{2}){1,100},[0-9]{3})(\.(?<fraction>(?>[0-9]+)))?
        )(?<power>[eE][-+]?[0-9]{1,9})?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Formatted();
}
