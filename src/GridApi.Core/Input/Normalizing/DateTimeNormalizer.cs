using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;

namespace GridApi.Core.Input.Normalizing;

/// <summary>Rewrites dates and times in ISO 8601. Ambiguous input is rejected, and unrecognized input is left for the parser.</summary>
internal static partial class DateTimeNormalizer
{
    private const int MaxLength = 120;
    private const RegexOptions LooseOptions =
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string Clock = """
        (?<hour>[0-9]{1,2})(?=:|\s?[ap]\.?m)(:(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)?)?
        (\s?(?<half>[ap])\.?m\b\.?)?
        """;

    private const string MonthName = """
        (?<name>jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)\.?
        """;

    private static readonly DateTimeFormatInfo English = DateTimeFormatInfo.InvariantInfo;

    public static InputValue ToIso(InputValue input)
    {
        var text = input.IsString || input.Kind is JsonValueKind.Number ? input.AsScalarText().Trim() : "";
        if (text.Length > MaxLength || Iso().IsMatch(text))
        {
            return input;
        }

        if (input.IsString && LooseDateTime().Match(text.Replace('−', '-')) is { Success: true, Groups: var parts })
        {
            var day = Day(parts, input);
            var time = parts["hour"].Success ? $"T{Time(parts, input)}{Offset(parts, input)}" : "";
            return InputValue.Of(day + time, input.Path);
        }

        if (BareNumber().IsMatch(text))
        {
            throw Reject(input, "is a number, which could count seconds, milliseconds or days. Write a date as text, such as 2024-05-01");
        }

        return input;
    }

    /// <summary>A time of day on the 24-hour clock.</summary>
    public static string TimeOfDay(InputValue input)
    {
        var text = input.AsScalarText().Trim();
        var time = ClockAlone().Match(text);
        return time.Success ? Time(time.Groups, input) : text;
    }

    /// <summary>
    /// Rewrites a range's bounds, which PostgreSQL would read by its DateStyle. A bound with a year in PostgreSQL's own format
    /// (BC, or more than four digits) stays as it is.
    /// </summary>
    public static string InRange(InputValue range, Func<InputValue, string> rewrite) => Bound().Replace(range.AsString(), match =>
    {
        var bound = match.Groups["bound"].Value;
        return PostgresYear().IsMatch(bound) ? match.Value : $"\"{rewrite(InputValue.Of(bound, range.Path))}\"";
    });

    private static string Day(GroupCollection parts, InputValue input)
    {
        var year = parts["year"].Value;
        if (year.Length == 2)
        {
            throw Reject(input, "has a two-digit year, which could be of any century. Write all four digits, as in 2024-05-01");
        }

        var (month, day) = MonthAndDay(parts, year, input);
        var iso = FormattableString.Invariant($"{year}-{month:00}-{day:00}");
        if (parts["weekday"].Success
            && DateOnly.TryParse(iso, English, out var date)
            && !English.GetDayName(date.DayOfWeek).StartsWith(parts["weekday"].Value, StringComparison.OrdinalIgnoreCase))
        {
            throw Reject(input, $"has the wrong weekday: {iso} is a {date.DayOfWeek}. Correct one of the two");
        }

        return iso;
    }

    private static (int Month, int Day) MonthAndDay(GroupCollection parts, string year, InputValue input)
    {
        if (parts["name"].Success)
        {
            return (MonthOf(parts["name"].Value), Number(parts["day"]));
        }

        if (!parts["first"].Success)
        {
            return (Number(parts["month"]), Number(parts["day"]));
        }

        // Two numbers stand before the year, and only their values can tell which is the month.
        var first = Number(parts["first"]);
        var next = Number(parts["next"]);
        if (first > 12)
        {
            return (next, first);
        }

        if (next > 12 || first == next || first == 0 || next == 0)
        {
            return (first, next);
        }

        throw Reject(input, FormattableString.Invariant(
            $"is ambiguous: the day or the month could be first. Write {year}-{next:00}-{first:00} or {year}-{first:00}-{next:00}"));
    }

    private static string Time(GroupCollection parts, InputValue input)
    {
        var hour = Number(parts["hour"]);
        if (parts["half"].Success)
        {
            if (hour is < 1 or > 12)
            {
                throw Reject(input, "has an hour that AM and PM do not have. Use an hour from 1 to 12, or leave them out");
            }

            var isAfternoon = parts["half"].Value is "p" or "P";
            hour = (hour % 12) + (isAfternoon ? 12 : 0);
        }

        string OptionalPart(char mark, string name) => parts[name].Success ? mark + parts[name].Value : "";
        var seconds = OptionalPart(':', "second") + OptionalPart('.', "fraction");
        return FormattableString.Invariant($"{hour:00}:{Number(parts["minute"]):00}{seconds}");
    }

    private static string Offset(GroupCollection parts, InputValue input)
    {
        if (parts["sign"].Success)
        {
            return FormattableString.Invariant($"{parts["sign"]}{Number(parts["hours"]):00}:{Number(parts["minutes"]):00}");
        }

        if (parts["utc"].Success)
        {
            return "Z";
        }

        if (parts["zone"].Success)
        {
            throw Reject(input, "has a zone abbreviation, and those are ambiguous. Write an offset, such as +02:00, or send 'timeZone'");
        }

        return "";
    }

    private static int MonthOf(string name) =>
        1 + Array.FindIndex(English.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static int Number(Group part) => part.Success ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static Errors.RequestException Reject(InputValue input, string reason) =>
        input.Invalid($"{ErrorText.Quote(input.AsScalarText())} {reason}.");

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?(Z|[-+][0-9]{2}:[0-9]{2})?)?\z")]
    private static partial Regex Iso();

    [GeneratedRegex(
        """
        ^((?<weekday>mon|tue|wed|thu|fri|sat|sun)(day|s|sday|nesday|rs?|rsday|urday)?\.?,?\s+)?
        ( (?<year>[0-9]{4})(?<mark>[-/.])\s?(?<month>[0-9]{1,2})\k<mark>\s?(?<day>[0-9]{1,2})\.?
        | (?<year>[0-9]{4})年(?<month>[0-9]{1,2})月(?<day>[0-9]{1,2})日
        | (?<year>[0-9]{4})(?<month>0[1-9]|1[0-2])(?<day>[0-3][0-9])
        | (?<first>[0-9]{1,2})(?<mark>[-/.])\s?(?<next>[0-9]{1,2})\k<mark>\s?(?<year>[0-9]{4}|[0-9]{2})
        | (?<year>[0-9]{4})[-/\s]
        """ + MonthName + """
          [-/\s](?<day>[0-9]{1,2})
        | ((?<day>[0-9]{1,2})(st|nd|rd|th|\.)?([-/]|\s*)(of\s)?
        """ + MonthName + "|" + MonthName + """
          [-/\s]\s*(?<day>[0-9]{1,2})(st|nd|rd|th)?\b),?([-/]|\s*)(?<year>[0-9]{4}|[0-9]{2}))
        ( (T(?<hour>[0-9]{2})(?<minute>[0-9]{2})((?<second>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)? | (T|,?\s+(at\s+)?)
        """ + Clock + """
          )
          (\s*( (?<utc>Z|UTC?|GMT) | (UTC|GMT)?(?<sign>[-+])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?(\s*(\(.*\)|\[.*\]))?
              | (?<zone>[a-z]{2,5})))?
        )?\z
        """,
        LooseOptions)]
    private static partial Regex LooseDateTime();

    [GeneratedRegex("^" + Clock + @"\z", LooseOptions)]
    private static partial Regex ClockAlone();

    [GeneratedRegex(@"^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex BareNumber();

    [GeneratedRegex("""(?<=[\[(,])(?> *)(?:"(?<bound>(?>[^"\\]+))"|(?<bound>(?>[^"\\,\[\]()]+)))(?> *)(?=[,\])])""")]
    private static partial Regex Bound();

    [GeneratedRegex(@"^[0-9]{5,7}-|BC *\z")]
    private static partial Regex PostgresYear();
}
