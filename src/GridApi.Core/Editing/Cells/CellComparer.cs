using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Editing.Cells;

/// <summary>Compares two numbers, or two moments of one type, with all of their digits.</summary>
internal static class CellComparer
{
    /// <summary>Null where either is NaN, which is within no bounds.</summary>
    public static int? Compare(Literal left, Literal right) =>
        left.Text is "NaN" || right.Text is "NaN" ? null
        : Infinity(left) != 0 || Infinity(right) != 0 ? Infinity(left).CompareTo(Infinity(right))
        : left.Type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz ? CompareDateTimes(left.Text, right.Text)
        : CompareNumbers(DigitsOf(left), DigitsOf(right));

    private static int Infinity(Literal value) =>
        !value.Text.EndsWith("infinity", StringComparison.OrdinalIgnoreCase) ? 0 : value.Text[0] == '-' ? -1 : 1;

    private static NumberParser.Digits DigitsOf(Literal number) => NumberParser.Digits.Read(InputValue.Of(number.Text, number.Origin));

    private static int CompareNumbers(NumberParser.Digits left, NumberParser.Digits right)
    {
        var size = left.Point != right.Point
            ? left.Point.CompareTo(right.Point)
            : string.CompareOrdinal(left.Significant, right.Significant);
        return Sign(left) != Sign(right) ? Sign(left).CompareTo(Sign(right)) : Sign(left) * size;

        static int Sign(NumberParser.Digits digits) => digits.Significant.Length == 0 ? 0 : digits.IsNegative ? -1 : 1;
    }

    // Within a year, the text is in the order of time.
    private static int CompareDateTimes(string left, string right)
    {
        return Year(left) != Year(right) ? Year(left).CompareTo(Year(right)) : string.CompareOrdinal(left, right);

        static int Year(string text) =>
            int.Parse(text.AsSpan(0, text.IndexOf('-', StringComparison.Ordinal)), provider: null) *
            (text.EndsWith(" BC", StringComparison.Ordinal) ? -1 : 1);
    }
}
