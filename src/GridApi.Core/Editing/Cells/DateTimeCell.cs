using System.Text.RegularExpressions;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Editing.Cells;

/// <summary>Reads a date or a time to be stored, and rejects one that its column cannot hold exactly.</summary>
internal static partial class DateTimeCell
{
    private const int MaxPrecision = 6;

    private static readonly DataType Instants = new(FieldType.Timestamptz, "timestamptz");

    public static string Parse(InputValue input, DataType type, DateTimeZone zone)
    {
        input = DateTimeNormalizer.ToIso(input);
        var text = Start(input, type, zone);
        WithinPrecision(input.AsString(), input, type.Modifier);
        return type.Kind is FieldType.Date ? Day(input, text, type, zone) : text;
    }

    /// <summary>Reads a range's bounds here, because PostgreSQL would read them in its own time zone and truncate them to fit.</summary>
    public static string Range(InputValue input, DataType bound, DateTimeZone zone) =>
        DateTimeNormalizer.InRange(input, end => Parse(end, bound, zone));

    public static string WithinPrecision(string text, InputValue input, int modifier)
    {
        var precision = modifier < 0 ? MaxPrecision : modifier;
        if (Fraction().Matches(text).Any(fraction => fraction.ValueSpan.TrimEnd('0').Length > precision))
        {
            throw input.Invalid(precision == 0
                ? "Use whole seconds."
                : FormattableString.Invariant($"Use at most {precision} decimal places for the seconds."));
        }

        return text;
    }

    /// <summary>
    /// Whether <c>copy</c> is <c>original</c> after a round trip through a JavaScript Date, which keeps only milliseconds.
    /// </summary>
    public static bool IsBrowserCopy(InputValue copy, InputValue original, DateTimeZone zone) =>
        copy.IsString && original.IsString && BrowserInstant().IsMatch(copy.AsString()) &&
        Start(copy, Instants, zone) ==
            Start(InputValue.Of(BeyondMilliseconds().Replace(original.AsString(), ""), original.Path), Instants, zone);

    private static string Start(InputValue input, DataType type, DateTimeZone zone) => DateTimeParser.Parse(input, type, zone) switch
    {
        Values.Period period => period.From.Text,
        var value => ((Literal)value).Text,
    };

    // A browser sends a date as a timestamp: midnight in UTC if it parsed the server's text, and local midnight if the user picked it.
    private static string Day(InputValue input, string dayInZone, DataType type, DateTimeZone zone)
    {
        if (Clock().Match(input.AsString()) is not { Success: true } clock)
        {
            return dayInZone;
        }

        var isMidnightAsWritten = !clock.ValueSpan.ContainsAnyInRange('1', '9');
        if (isMidnightAsWritten)
        {
            return Start(InputValue.Of(input.AsString()[..clock.Index], input.Path), type, zone);
        }

        var isMidnightInZone = Start(input, Instants, zone) == Start(InputValue.Of(dayInZone, input.Path), Instants, zone);
        if (!isMidnightInZone)
        {
            throw input.Invalid("Use a day without a time. If this is midnight somewhere, send that 'timeZone'.");
        }

        return dayInZone;
    }

    [GeneratedRegex("(?<=[0-9])[Tt ][0-9]{2}:[0-9:.,]+")]
    private static partial Regex Clock();

    [GeneratedRegex("(?<=[0-9][.,])[0-9]+")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"(?<=\.[0-9]{3})[0-9]+")]
    private static partial Regex BeyondMilliseconds();

    [GeneratedRegex(@"\.[0-9]{3}Z\z")]
    private static partial Regex BrowserInstant();
}
