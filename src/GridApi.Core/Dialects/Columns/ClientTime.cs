using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Columns;

/// <summary>
/// A day or a time from a browser, as the first and the last cell value that the browser treats as equal to it. PostgreSQL stores
/// microseconds and JavaScript milliseconds, so even an instant is a span. A value that is not a date is passed on unchanged, for the
/// binder to accept or reject.
/// </summary>
internal sealed partial record ClientTime(ClientColumn Column, InputValue First, InputValue Last)
{
    /// <summary>Whether this is a time after midnight on a date column, whose cells all count as midnights.</summary>
    private bool IsPastMidnight { get; init; }

    public static bool HasTime(InputValue value) => Parse(value) is { } parts && parts["minute"].Success;

    /// <summary>
    /// Whether a time is written without its fraction of a second, as by <c>Date.toString()</c>. An instant in ISO 8601 is exact: that is
    /// how rows hold it.
    /// </summary>
    public static bool IsWholeSecond(InputValue value) =>
        Parse(DateTimeNormalizer.ToIso(value)) is { } parts
        && parts["second"].Success && !parts["fraction"].Success && Parse(value)?["offset"].Success is not true;

    /// <summary>The span of a time's minute. A day without a time is that whole day.</summary>
    public static ClientTime Minute(ClientColumn column, InputValue value) => Span(column, value, _ => (":00", ":59.999999"));

    /// <summary>The first millisecond of <see cref="Minute"/>.</summary>
    public static ClientTime StartOfMinute(ClientColumn column, InputValue value) => Span(column, value, _ => (":00", ":00.000999"));

    public static ClientTime Second(ClientColumn column, InputValue value) =>
        Span(column, value, parts => (SecondOf(parts), SecondOf(parts) + ".999999"));

    /// <summary>The span of a time's millisecond. A day without a time counts as its midnight, and so does a date cell.</summary>
    public static ClientTime Millisecond(ClientColumn column, InputValue value)
    {
        value = InIso(column, value);
        if (column.IsDateOrTime && Parse(value) is { } day && !day["minute"].Success)
        {
            value = InputValue.Of($"{day["day"]}T00:00", value.Path);
        }

        var time = Span(column, value, MillisecondOf);
        var isPastMidnight = column.Type.Kind is FieldType.Date && Parse(value) is { } parts && !InUtc(parts).IsMidnight;
        return time with { IsPastMidnight = isPastMidnight };
    }

    public Filter Compare(Op op) => op switch
    {
        Op.Eq when IsPastMidnight => Column.Leaf(Op.In, InputValue.Of(Array.Empty<int>(), First.Path)),
        Op.Eq when First.Equals(Last) => Column.Leaf(Op.Eq, First),
        Op.Eq => Column.All(Compare(Op.Ge), Compare(Op.Le)),
        Op.Lt or Op.Ge when IsPastMidnight => Column.Leaf(op is Op.Lt ? Op.Le : Op.Gt, First),
        _ => Column.Leaf(op, op is Op.Lt or Op.Ge ? First : Last),
    };

    private static ClientTime Span(ClientColumn column, InputValue value, Func<GroupCollection, (string First, string Last)> seconds)
    {
        value = InIso(column, value);
        if (Parse(value) is not { } parts || !parts["minute"].Success)
        {
            return new(column, value, value);
        }

        if (column.Type.Kind is FieldType.Timestamp or FieldType.Timestamptz)
        {
            InputValue At(string second) => InputValue.Of($"{parts["day"]}T{parts["minute"]}{second}{parts["offset"]}", value.Path);
            var (first, last) = seconds(parts);
            return new(column, At(first), At(last));
        }

        // Text and json hold dates in ISO 8601, which compare as text.
        var (day, isMidnight) = InUtc(parts);
        var whole = InputValue.Of(column.IsDateOrTime || isMidnight ? day : value.AsString().Replace(' ', 'T'), value.Path);
        return new(column, whole, whole);
    }

    /// <summary>
    /// The day in UTC, and whether the time is its midnight. The grids send a chosen day as its midnight in UTC, whatever the browser's
    /// time zone.
    /// </summary>
    private static (string Day, bool IsMidnight) InUtc(GroupCollection parts) =>
        parts["offset"].Length > 1 && DateTimeOffset.TryParse(parts[0].Value, CultureInfo.InvariantCulture, out var instant)
            ? (instant.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), instant.UtcDateTime.TimeOfDay == TimeSpan.Zero)
            : (parts["day"].Value, $"{parts["minute"]}{parts["second"]}{parts["fraction"]}".All(digit => digit is '0' or ':'));

    private static InputValue InIso(ClientColumn column, InputValue value) =>
        column.IsDateOrTime || (column.Type.Kind is FieldType.Json && value.IsString) ? DateTimeNormalizer.ToIso(value) : value;

    /// <summary>The seconds at the start and the end of a millisecond. A value with finer digits is exact.</summary>
    private static (string First, string Last) MillisecondOf(GroupCollection parts)
    {
        var fraction = parts["fraction"].Value.PadRight(3, '0');
        var first = $"{SecondOf(parts)}.{fraction}";
        return (first, fraction.Length > 3 ? first : first + "999");
    }

    private static string SecondOf(GroupCollection parts) => parts["second"].Success ? parts["second"].Value : ":00";

    private static GroupCollection? Parse(InputValue value) =>
        value.IsString && Iso().Match(value.AsString().Trim()) is { Success: true } match ? match.Groups : null;

    [GeneratedRegex("""
        ^(?<day>([0-9]{4}|[-+][0-9]{4,7})-[0-9]{2}-[0-9]{2})
        ([Tt\x20](?<minute>([01][0-9]|2[0-3]):[0-5][0-9])((?<second>:[0-5][0-9])(\.(?<fraction>[0-9]{1,9}))?)?
        (?<offset>[Zz]|[-+][0-9]{2}(:?[0-9]{2})?)?)?\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Iso();
}
