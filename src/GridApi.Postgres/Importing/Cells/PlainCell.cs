using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Postgres.Importing.Cells;

/// <summary>
/// A fast path for the commonest cells, whose text PostgreSQL reads to the same value that <see cref="CellParser"/> would give. That
/// parser takes many times as long as storing the cell does, so it gets only what is not recognized here.
/// </summary>
internal static partial class PlainCell
{
    private const int DateLength = 10;
    private const int SecondsEnd = 19;

    private static readonly SearchValues<char> NumberChars = SearchValues.Create("0123456789.");

    /// <summary>The text to store, or null if the cell needs the parser.</summary>
    public static string? TryRead(string text, DataType type, DateTimeZone zone)
    {
        var isPlain = type.Conversion is null && type.Kind switch
        {
            FieldType.Text => IsText(text, type),
            FieldType.Integer => IsInteger(text, type),
            FieldType.Decimal => IsDecimal(text, type),
            FieldType.Float =>
                HasDigits(text, out var whole, out var scale) && whole + scale <= (type.Is("float4") ? 6 : 15)
                && text is not ['-', '0', ..],
            FieldType.Boolean => text is "true" or "false" or "t" or "f" or "TRUE" or "FALSE" or "1" or "0",
            FieldType.Uuid => Uuid().IsMatch(text),
            FieldType.Enum => type.Labels.Contains(text),
            FieldType.Date => text.Length == DateLength && IsDay(text),
            FieldType.Timestamp or FieldType.Timestamptz => IsTimestamp(text, type, zone),
            _ => false,
        };
        if (!isPlain)
        {
            return null;
        }

        return type.Kind is FieldType.Timestamptz && !HasOffset(text) ? text + "Z" : text;
    }

    private static bool IsText(string text, DataType type) =>
        !text.Contains('\0', StringComparison.Ordinal)
        && !type.Is("name")
        && (type.Modifier < CellParser.ModifierOffset || text.Length <= type.Modifier - CellParser.ModifierOffset);

    private static bool IsInteger(string text, DataType type) =>
        HasDigits(text, out var whole, out var scale) && scale == 0
            && whole <= type.Name switch { "int2" => 4, "int4" => 9, "int8" => 18, _ => 0 };

    private static bool IsDecimal(string text, DataType type)
    {
        if (!type.Is("numeric") || !HasDigits(text, out var whole, out var scale))
        {
            return false;
        }

        var (maxWhole, maxScale) = NumberCell.DigitsOf(type) ?? (100, 100);
        return whole <= maxWhole && scale <= maxScale;
    }

    /// <summary>Whether the text is digits, with an optional minus sign and an optional point between them.</summary>
    private static bool HasDigits(ReadOnlySpan<char> text, out int whole, out int scale)
    {
        var digits = text is ['-', .. var rest] ? rest : text;
        var point = digits.IndexOf('.');
        whole = point < 0 ? digits.Length : point;
        scale = point < 0 ? 0 : digits.Length - point - 1;
        return whole > 0 && (point < 0 || scale > 0) && digits.LastIndexOf('.') == point && !digits.ContainsAnyExcept(NumberChars);
    }

    private static bool IsDay(ReadOnlySpan<char> text) => DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out _);

    private static bool HasOffset(string text) => text.AsSpan(SecondsEnd).ContainsAny('Z', '+', '-');

    private static bool IsTimestamp(string text, DataType type, DateTimeZone zone)
    {
        if (!Timestamp().IsMatch(text) || !IsDay(text.AsSpan(0, DateLength)))
        {
            return false;
        }

        var keepsFraction = type.Modifier is DataType.NoModifier or 6 || !text.Contains('.', StringComparison.Ordinal);
        var needsNoZone = type.Kind is FieldType.Timestamp ? !HasOffset(text) : HasOffset(text) || zone.Id is "UTC" or "Etc/UTC";
        return keepsFraction && needsNoZone;
    }

    [GeneratedRegex(
        @"^[0-9-]{10}[T ]([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,6})?(Z|[-+](0[0-9]|1[0-4])(:[0-5][0-9])?)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Timestamp();

    [GeneratedRegex(@"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Uuid();
}
