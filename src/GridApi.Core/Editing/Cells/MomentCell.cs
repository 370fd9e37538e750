using System.Text.RegularExpressions;
using GridApi.Core.Input;
using GridApi.Core.Input.Spellings;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Editing.Cells;

/// <summary>Reads a day or a time that its column must hold exactly.</summary>
internal static partial class MomentCell
{
    private const int FinestPrecision = 6;

    private static readonly DataType Instants = new(FieldType.Timestamptz, "timestamptz");

    public static string Moment(Sent sent, DataType type, DateTimeZone zone)
    {
        sent = MomentSpelling.ToIso(sent);
        var text = Start(sent, type, zone);
        WithinPrecision(sent.AsString(), sent, type.Modifier);
        return type.Kind is FieldType.Date ? Day(sent, text, type, zone) : text;
    }

    /// <summary>PostgreSQL would read the bounds in its own zone, and cut them to fit.</summary>
    public static string Range(Sent sent, DataType bound, DateTimeZone zone) =>
        MomentSpelling.InRange(sent, each => Moment(each, bound, zone));

    public static string WithinPrecision(string text, Sent sent, int modifier)
    {
        var precision = modifier < 0 ? FinestPrecision : modifier;
        return Fraction().Matches(text).Any(fraction => fraction.ValueSpan.TrimEnd('0').Length > precision)
            ? throw sent.Invalid(precision == 0
                ? "Use whole seconds."
                : FormattableString.Invariant($"Use at most {precision} decimal places for the seconds."))
            : text;
    }

    /// <summary>Whether one is what a JavaScript Date, which keeps only milliseconds, makes of the other.</summary>
    public static bool IsBrowserCopy(Sent copy, Sent original, DateTimeZone zone) =>
        copy.IsString && original.IsString && BrowserInstant().IsMatch(copy.AsString()) &&
        Start(copy, Instants, zone) ==
            Start(Sent.Of(BeyondMilliseconds().Replace(original.AsString(), ""), original.Place), Instants, zone);

    private static string Start(Sent sent, DataType type, DateTimeZone zone) => MomentParser.Parse(sent, type, zone) switch
    {
        Values.Period period => period.From.Text,
        var value => ((Literal)value).Text,
    };

    // A browser sends a day as an instant: midnight in UTC if it parsed our text, and on the user's clock if it was picked.
    private static string Day(Sent sent, string dayInZone, DataType type, DateTimeZone zone)
    {
        if (Clock().Match(sent.AsString()) is not { Success: true } clock)
        {
            return dayInZone;
        }

        return !clock.ValueSpan.ContainsAnyInRange('1', '9') ? Start(Sent.Of(sent.AsString()[..clock.Index], sent.Place), type, zone)
            : Start(sent, Instants, zone) == Start(Sent.Of(dayInZone, sent.Place), Instants, zone) ? dayInZone
            : throw sent.Invalid("Use a day without a time. If this is midnight somewhere, send that 'timeZone'.");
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
