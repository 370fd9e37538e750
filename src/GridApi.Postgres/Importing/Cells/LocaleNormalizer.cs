using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Importing.Files;

namespace GridApi.Postgres.Importing.Cells;

/// <summary>
/// Resolves numbers and dates whose format is ambiguous. A locale decides, and a number that does not fit it is an error. Without one,
/// <c>1,234</c> and <c>03/04/2024</c> are errors. <c>1.234</c> has a decimal point, as in an export, unless its field holds whole
/// numbers, or the file's other numbers or its delimiter suggest decimal commas. That is known only at the file's end.
/// </summary>
internal sealed partial class LocaleNormalizer(CultureInfo? locale, FileReading reading)
{
    private readonly bool hasDecimalComma = locale?.NumberFormat.NumberDecimalSeparator == ",";
    private readonly bool isMonthFirst = locale?.DateTimeFormat.ShortDatePattern.TrimStart('y', '/', '-', '.', ' ') is ['M', ..];

    private (RowLocation Location, Field Field, string Text)? firstAmbiguous;
    private bool sawDecimalComma;
    private bool sawDecimalPoint;

    /// <summary>The number without digit grouping and with a decimal point. Other text is returned as it is.</summary>
    public string Number(string text, Field field, RowLocation location)
    {
        if (!text.AsSpan().ContainsAny('.', ','))
        {
            return text;
        }

        if (locale is not null)
        {
            return InLocale(text, field, location);
        }

        var isAmbiguous = text.Length is >= 5 and <= 8 && text[^4] is '.' or ',' && Ambiguous().IsMatch(text);
        if (isAmbiguous && (text[^4] == ',' || field.Type.Kind is FieldType.Integer))
        {
            throw RequestException.Invalid(location.Path[field.Name], AmbiguousNumber(text));
        }

        if (isAmbiguous)
        {
            firstAmbiguous ??= (location, field, text);
        }
        else if (text.Contains(',', StringComparison.Ordinal) || text.AsSpan().Count('.') > 1)
        {
            sawDecimalComma |= WithDecimalComma().IsMatch(text) && !WithDecimalPoint().IsMatch(text);
        }
        else
        {
            sawDecimalPoint = true;
        }

        return text;
    }

    /// <summary>The date with its year first, where it starts with a day and a month in digits.</summary>
    public string Date(string text, Field field, RowLocation location)
    {
        if (text is [_, _, _, _, '-', _, _, '-', ..] || YearLast().Match(text) is not { Success: true, Groups: var parts })
        {
            return text;
        }

        var first = int.Parse(parts["first"].ValueSpan, CultureInfo.InvariantCulture);
        var second = int.Parse(parts["second"].ValueSpan, CultureInfo.InvariantCulture);
        if (locale is null)
        {
            if (first != second && first is >= 1 and <= 12 && second is >= 1 and <= 12)
            {
                throw RequestException.Invalid(
                    location.Path[field.Name],
                    $"{ErrorText.Quote(text)} is ambiguous: the day or the month could be first. Send 'locale', such as en-GB or en-US.");
            }

            return text;
        }

        var (month, day) = isMonthFirst ? (first, second) : (second, first);
        if (month > 12)
        {
            throw LocaleMismatch(text, field, location, isMonthFirst ? "the month comes first" : "the day comes first");
        }

        return FormattableString.Invariant($"{parts["year"].Value}-{month:00}-{day:00}{parts["rest"].Value}");
    }

    /// <summary>Reports the first number that was read with a decimal point, if the rest of the file has put that in doubt.</summary>
    public void Finish()
    {
        if (firstAmbiguous is var (location, field, text) && (sawDecimalComma || (reading.SuggestsDecimalComma && !sawDecimalPoint)))
        {
            reading.Errors.Add(location, location.Path[field.Name], AmbiguousNumber(text));
        }
    }

    private static string AmbiguousNumber(string text) =>
        $"{ErrorText.Quote(text)} is ambiguous: its mark could be for thousands or for decimals. Send 'locale', such as de-DE or en-US.";

    private string InLocale(string text, Field field, RowLocation location)
    {
        if (!(hasDecimalComma ? WithDecimalComma() : WithDecimalPoint()).IsMatch(text))
        {
            var rule = hasDecimalComma ? "a number is written as 1.234,5" : "a number is written as 1,234.5";
            throw LocaleMismatch(text, field, location, rule);
        }

        var decimalMark = hasDecimalComma ? ',' : '.';
        var ungrouped = text.Where(symbol => symbol == decimalMark || char.IsAsciiLetterOrDigit(symbol) || symbol is '-' or '+' or '−');
        return string.Concat(ungrouped).Replace(',', '.');
    }

    private RequestException LocaleMismatch(string text, Field field, RowLocation location, string rule) => RequestException.Invalid(
        location.Path[field.Name],
        $"{ErrorText.Quote(text)} does not fit the 'locale' {locale!.Name}, where {rule}. Correct one of the two.");

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+−]?([0-9]*|[1-9][0-9]{0,2}([.'’\p{Zs}][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex WithDecimalComma();

    // India groups the digits before the last three in twos.
    [GeneratedRegex(
        @"^[-+−]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{2})*([,'’\p{Zs}][0-9]{3})+)(\.[0-9]*)?([eE][-+]?[0-9]+)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex WithDecimalPoint();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[-/.])\s?(?<second>[0-9]{1,2})\k<mark>\s?(?<year>[0-9]{4})(?<rest>([^0-9].*)?)\z")]
    private static partial Regex YearLast();
}
