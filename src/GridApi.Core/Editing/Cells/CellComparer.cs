using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Editing.Cells;

/// <summary>Compares two numbers, or two dates or timestamps of one type, with all of their digits.</summary>
internal static class CellComparer
{
    /// <summary>The order of the two, or null where either is NaN, so that NaN fails every bound.</summary>
    public static int? Compare(Literal left, Literal right)
    {
        if (left.Text is "NaN" || right.Text is "NaN")
        {
            return null;
        }

        if (InfinitySign(left) != 0 || InfinitySign(right) != 0)
        {
            return InfinitySign(left).CompareTo(InfinitySign(right));
        }

        return left.Type.IsDateOrTimestamp
            ? CompareDateTimes(left.Text, right.Text)
            : CompareNumbers(DigitsOf(left), DigitsOf(right));
    }

    private static int InfinitySign(Literal value)
    {
        if (!value.Text.EndsWith("infinity", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        return value.Text[0] == '-' ? -1 : 1;
    }

    private static NumberParser.Digits DigitsOf(Literal number) => NumberParser.Digits.Read(InputValue.Of(number.Text, number.Origin));

    private static int CompareNumbers(NumberParser.Digits left, NumberParser.Digits right)
    {
        var magnitudeOrder = left.Point != right.Point
            ? left.Point.CompareTo(right.Point)
            : string.CompareOrdinal(left.Significant, right.Significant);
        return Sign(left) != Sign(right) ? Sign(left).CompareTo(Sign(right)) : Sign(left) * magnitudeOrder;

        static int Sign(NumberParser.Digits digits) => digits switch
        {
            { Significant.Length: 0 } => 0,
            { IsNegative: true } => -1,
            _ => 1,
        };
    }

    // Years are compared as numbers. Within one year, the texts sort in time order.
    private static int CompareDateTimes(string left, string right)
    {
        return Year(left) != Year(right) ? Year(left).CompareTo(Year(right)) : string.CompareOrdinal(left, right);

        static int Year(string text) =>
            int.Parse(text.AsSpan(0, text.IndexOf('-', StringComparison.Ordinal)), provider: null) *
            (text.EndsWith(" BC", StringComparison.Ordinal) ? -1 : 1);
    }
}
